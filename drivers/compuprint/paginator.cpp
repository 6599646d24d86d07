#include "drivers/compuprint/paginator.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "drivers/compuprint/offset.h"

namespace ribbon::compuprint {
namespace {

using Cells = std::span<const Cell>;

Cells without_trailing_blanks(Cells line) {
  while (!line.empty() && line.back().is_blank()) line = line.first(line.size() - 1);
  return line;
}

/// The last space up to `limit` that has a word before it, or 0.
std::size_t last_space(Cells line, std::size_t limit) {
  while (limit > 0 && line[limit].character != ' ') --limit;
  return without_trailing_blanks(line.first(limit)).empty() ? 0 : limit;
}

}  // namespace

void Paginator::add(Cells line, int spacing, int feed) {
  line = without_trailing_blanks(line);
  note_long_line(line);
  int shift = 0;
  while (true) {
    const auto is_over = [&](const Cell& cell) { return cell.end() - shift > layout_.width; };
    std::size_t end = std::find_if(line.begin(), line.end(), is_over) - line.begin();
    // A wide character may not fit even by itself.
    if (end == 0 && !line.empty() && line[0].x == shift) end = 1;
    if (end == line.size()) break;
    if (layout_.wrap == Wrap::none) {
      line = line.first(end);
      break;
    }
    const std::size_t space = layout_.wrap == Wrap::word ? last_space(line, end) : 0;
    // Without a spacing of its own, the rest of the line would print on top of its start.
    place(line.first(space > 0 ? space : end), shift, spacing, std::max(spacing, layout_.spacing));
    line = line.subspan(space > 0 ? space : end);
    while (space > 0 && line[0].is_blank()) line = line.subspan(1);
    shift = line[0].x;
  }
  place(line, shift, spacing, feed);
}

void Paginator::note_long_line(Cells line) {
  if (line.size() < 2 || line.back().end() <= layout_.width) return;
  ++long_lines_;
  last_column_ = layout_.width / line.back().text_style.advance();
  longest_line_ = std::max(longest_line_, line.back().end() / layout_.text_style.cell());
}

/// Names the widest pitch at which the longest line would fit, if the command set has one.
std::string Paginator::long_line_advice() const {
  for (const int cpi : {12, 15, 17, 20}) {
    const TextStyle style{.cpi = cpi};
    const int margins = (layout_.form.printable_width - layout_.width) / layout_.text_style.cell();
    if (cpi > layout_.text_style.cpi && layout_.language.nearest(style) == style &&
        (longest_line_ + margins) * style.cell() <= layout_.form.printable_width) {
      return fmt::format(": cpi={} would fit {} columns", cpi, longest_line_);
    }
  }
  return {};
}

void Paginator::place(Cells line, int shift, int spacing, int feed) {
  // Reports are padded with empty lines to the form's full count. Those need no printable room,
  // and must not spill onto the next form.
  line = without_trailing_blanks(line);
  if (y_ + spacing > layout_.depth || (!line.empty() && !layout_.can_print_at(y_, spacing))) {
    end_form();
    overflowed_ = true;
  }
  append_runs(page_, line, shift, y_);
  y_ += feed;
}

void Paginator::end_form() {
  if (!page_.runs.empty() || layout_.keeps_empty_forms) {
    pages_.push_back(std::move(page_));
  } else {
    ++empty_forms_;
  }
  page_ = {};
  y_ = 0;
}

void Paginator::form_feed() {
  // Empty lines that spill over from a full form make no form of their own.
  if (std::exchange(overflowed_, false) && page_.runs.empty()) {
    y_ = 0;
  } else {
    end_form();
  }
}

void Paginator::end_text() {
  if (!page_.runs.empty()) end_form();
}

void Paginator::explain(std::vector<std::string>& notes) const {
  if (long_lines_ > 0) {
    notes.push_back(fmt::format(
        "{} {} long {} at column {}{}.", layout_.wrap == Wrap::none ? "Cut" : "Wrapped",
        long_lines_, long_lines_ == 1 ? "line" : "lines", last_column_, long_line_advice()));
  }
  if (empty_forms_ > 0) {
    notes.push_back(fmt::format("Left out {} empty {}: empty-forms=keep feeds {}.", empty_forms_,
                                empty_forms_ == 1 ? "form" : "forms",
                                empty_forms_ == 1 ? "it" : "them"));
  }
  OffsetShortfall shortfall(layout_.form, layout_.language.feed_step());
  for (const TextPage& page : pages_) shortfall.add(offset_for(page, layout_));
  if (std::string note = shortfall.note(); !note.empty()) notes.push_back(std::move(note));
}

}  // namespace ribbon::compuprint

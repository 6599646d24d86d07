#include "drivers/compuprint/paginator.h"

#include <fmt/format.h>

#include <algorithm>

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
  int shift = 0;
  while (true) {
    const auto is_over = [&](const Cell& cell) { return cell.end() - shift > layout_.width; };
    std::size_t end = std::find_if(line.begin(), line.end(), is_over) - line.begin();
    // A wide character may not fit even by itself.
    if (end == 0 && !line.empty() && line[0].x == shift) end = 1;
    if (end == line.size()) break;
    if (layout_.wrap == Wrap::none) {
      ++cut_lines_;
      cut_column_ = layout_.width / line[end].text_style.advance();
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

void Paginator::place(Cells line, int shift, int spacing, int feed) {
  // Reports are padded with empty lines to the form's full count. Those need no printable room,
  // and must not spill onto the next form.
  line = without_trailing_blanks(line);
  if (y_ + spacing > layout_.depth || (!line.empty() && !layout_.can_print_at(y_, spacing))) {
    end_form();
  }
  append_runs(page_, line, shift, y_);
  y_ += feed;
}

void Paginator::end_form() {
  if (!page_.runs.empty()) pages_.push_back(std::move(page_));
  page_ = {};
  y_ = 0;
}

void Paginator::explain(std::vector<std::string>& notes) const {
  if (cut_lines_ > 0) {
    notes.push_back(fmt::format("Cut {} long {} at column {}.", cut_lines_,
                                cut_lines_ == 1 ? "line" : "lines", cut_column_));
  }
  if (std::any_of(pages_.begin(), pages_.end(), [&](const TextPage& page) {
        const TextOrigin origin = origin_of(page, layout_);
        return origin.left != layout_.left || origin.top != layout_.top;
      })) {
    notes.emplace_back("Moved the text less than the offset asks, to keep it on the form.");
  }
}

}  // namespace ribbon::compuprint

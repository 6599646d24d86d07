#include "drivers/compuprint/raw_forms.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/error.h"
#include "core/pjl.h"
#include "drivers/compuprint/offset.h"
#include "drivers/compuprint/raw_syntax.h"
#include "drivers/compuprint/text.h"

namespace ribbon::compuprint {
namespace {

/// Measures the print on one form.
class RawInk {
 public:
  RawInk(const Printer& printer, const Form& form) : printer_(printer), form_(form) {}

  /// `reader` has just read the item.
  void add(const RawItem& item, const RawReader& reader) {
    if (item.kind != RawItem::Kind::character && item.kind != RawItem::Kind::image) return;
    int left = item.x;
    int right = reader.x();
    if (item.kind == RawItem::Kind::image) {
      if (std::optional<RawImage> image = image_of(item.bytes, printer_.set)) {
        left += image->trim();
        if (image->columns.empty()) return;
        right = left + image->count() * image->column_width;
      }
    }
    bounds_.add(left / 2, item.y, (right + 1) / 2, item.y + head_height);
    if (form_.continuous) form_.printable_length = reader.modes().length;
  }

  [[nodiscard]] Offset offset() const {
    Form form = form_;
    // The job is for wider paper than the queue names.
    if (bounds_.right > form.reach) form.reach = printer_.carriage.line;
    return possible_offset(form, bounds_, language_of(printer_.set).feed_step());
  }

 private:
  Printer printer_;
  Form form_;
  InkBounds bounds_;
};

/// What the sender should know about a raw job.
class RawNotes {
 public:
  RawNotes(const Printer& printer, const Ticket& ticket)
      : shortfall(form_for(printer, ticket), language_of(printer.set).feed_step()),
        has_encoding_(ticket.keyword("text-encoding") != "auto") {}

  void add(const RawItem& item) {
    if (item.kind == RawItem::Kind::left_out) {
      (item.bytes[0] == ascii_esc || item.bytes[0] == ascii_fs ? cut_off_ : deselects_) = true;
    }
    undecoded_ = undecoded_ || (has_encoding_ && item.kind == RawItem::Kind::character &&
                                byte_at(item.bytes, 0) >= 0x80);
  }

  [[nodiscard]] std::string all() const {
    std::string notes = shortfall.note();
    const auto say = [&](bool applies, std::string_view sentence) {
      if (applies) notes.append(notes.empty() ? "" : " ").append(sentence);
    };
    say(cut_off_, "The job ends inside a command, which was left out.");
    say(deselects_, "Left out a code that would have deselected the printer.");
    say(undecoded_, "text-encoding does not apply to a raw job: set untyped-data=text.");
    return notes;
  }

  OffsetShortfall shortfall;

 private:
  bool has_encoding_;
  bool cut_off_ = false;
  bool deselects_ = false;
  bool undecoded_ = false;
};

}  // namespace

RawForms split_raw_job(ByteView job, const Printer& printer, const Ticket& ticket) {
  constexpr std::size_t most_forms = 1'000'000;
  const Form form = form_for(printer, ticket);
  RawReader reader(as_characters(job), raw_defaults(printer, ticket));
  RawNotes notes(printer, ticket);
  RawInk ink(printer, form);
  RawForms forms;
  bool used = false;
  while (!reader.done()) {
    const RawItem item = reader.next();
    notes.add(item);
    ink.add(item, reader);
    used = used || item.uses_paper || reader.form_is_open();
    if (!item.ends_form) continue;
    if (forms.ends.size() == most_forms) {
      throw DocumentError(fmt::format("A job can have {} forms at most: split it.", most_forms));
    }
    forms.ends.push_back(reader.position());
    notes.shortfall.add(std::exchange(ink, RawInk(printer, form)).offset());
    used = false;
  }
  notes.shortfall.add(ink.offset());
  if (used || forms.ends.empty()) forms.ends.push_back(0);
  forms.ends.back() = job.size();
  forms.note = notes.all();
  return forms;
}

FinishedForms find_finished_forms(ByteView data, bool raw, const Printer& printer,
                                  const Ticket& ticket) {
  RawDefaults defaults = raw_defaults(printer, ticket);
  if (!raw) {
    const TextLayout layout = text_layout(printer, ticket);
    defaults = {.length = layout.depth / layout.spacing * layout.spacing,
                .continuous = false,
                .spacing = layout.spacing};
  }
  const std::string_view job = as_characters(data);
  const auto read_up_to = [&](std::size_t end, FinishedForms& found) {
    RawReader reader(job, defaults);
    while (reader.position() < end) {
      reader.ignore(pjl_size(job.substr(reader.position())));
      if (!reader.done() && reader.next().ends_form && !reader.form_is_open()) {
        found.size = reader.position();
      }
    }
    return reader.settings().commands();
  };
  FinishedForms found;
  read_up_to(job.size(), found);
  for (const std::string_view command : read_up_to(found.size, found)) {
    found.settings.insert(found.settings.end(), command.begin(), command.end());
  }
  return found;
}

Offset raw_offset(RawReader reader, std::size_t end, const Printer& printer, Form form) {
  RawInk ink(printer, form);
  while (reader.is_before(end)) {
    const RawItem item = reader.next();
    ink.add(item, reader);
  }
  return ink.offset();
}

}  // namespace ribbon::compuprint

#include "drivers/compuprint/raw_encoder.h"

#include <algorithm>

#include "drivers/compuprint/raw_forms.h"
#include "drivers/compuprint/raw_syntax.h"
#include "drivers/compuprint/raw_writer.h"

namespace ribbon::compuprint {
namespace {

bool sets_form_length(std::string_view command, CommandSet set) {
  if (set == CommandSet::oki) return has_name(command, "F");
  return has_name(command, "C") || command.starts_with("\033(C");
}

}  // namespace

RawEncoder::RawEncoder(const Printer& printer, const Ticket& ticket)
    : printer_(printer),
      ticket_(ticket),
      form_(form_for(printer, ticket)),
      defaults_(raw_defaults(printer, ticket)) {}

RawReader& RawEncoder::reader_at(const RawPage& page, std::optional<int> y) {
  if (!reader_ || job_ != page.job || page.begin == 0 || reader_->position() > page.begin) {
    job_ = page.job;
    reader_.emplace(as_characters(*job_), defaults_, y);
    paper_y_ = y.value_or(0);
  }
  while (reader_->is_before(page.begin)) reader_->next();
  return *reader_;
}

/// A chosen form must start and end at a top of form, which feeds of its own may pass over.
bool RawEncoder::must_lay_out(const RawReader& reader, const RawPage& page) const {
  if (form_.offset != Offset{}) return true;
  if (ticket_.page_ranges.empty()) return false;
  RawReader ahead = reader;
  while (ahead.is_before(page.end)) ahead.next();
  // The printer learns of a wrap only from the character that follows.
  const bool wraps_out =
      !ahead.done() && (ahead.form_is_open() || page.job->at(page.end - 1) >= ' ');
  return reader.form_is_open() || wraps_out;
}

void RawEncoder::reset_and_restore(Stream& out, const RawReader& reader, bool laid_out) const {
  const Language& language = language_of(printer_.set);
  language.begin_raw_job(out, defaults_.cpi, ticket_.quality != Quality::draft);
  for (const std::string_view command : reader.settings().commands()) {
    const bool moves_print = printer_.set != CommandSet::oki &&
                             (has_name(command, "lQN") || sets_form_length(command, printer_.set) ||
                              (printer_.set == CommandSet::ar && has_name(command, "X")));
    if (!laid_out || !moves_print) append_raw(out, command, printer_.set);
  }
  if (!laid_out) language.feed_raw_job(out, reader.y(), reader.modes().spacing);
}

EncodedForm RawEncoder::encode(const RawPage& page, const std::optional<OpenForm>& open,
                               bool last) {
  const Language& language = language_of(printer_.set);
  const bool goes_on = open && open->owed == 0 && page.begin == 0 && ticket_.page_ranges.empty();
  RawReader& reader = reader_at(page, goes_on ? std::optional(open->y.value_or(0)) : std::nullopt);
  const bool laid_out = must_lay_out(reader, page);
  const bool ends_job = page.end == page.job->size();

  EncodedForm encoded{Stream::raw()};
  if (goes_on) {
    language.select(encoded.lead_in);
    if (open->styled) language.undo_styles(encoded.lead_in);
  } else {
    if (open) finish_open_form(encoded.lead_in, language, *open);
    reset_and_restore(encoded.lead_in, reader, laid_out);
  }
  encoded.lead_in.mark_done();

  Stream out = Stream::raw();
  RawWriter writer(out, reader, printer_.set, form_);
  if (laid_out) {
    const Offset offset = raw_offset(reader, page.end, printer_, form_);
    paper_y_ = writer.lay_out(page.end, offset, paper_y_, ends_job);
  } else {
    writer.copy(page.end);
  }

  const RawDoubt& doubt = reader.doubt();
  const bool is_open = laid_out && !ends_job ? paper_y_ > 0 : reader.form_is_open();
  const bool place_known =
      !doubt.has_lost_place() && (!goes_on || open->y || !reader.form_is_open());
  const OpenForm left{
      .y = place_known ? std::optional(laid_out ? paper_y_ : reader.y()) : std::nullopt,
      .length = writer.length_by_feeds(),
      .styled = std::ranges::any_of(reader.settings().commands(),
                                    [](std::string_view command) { return command != "\033@"; }),
      .owed = doubt.owed_after(page.end)};
  const bool unheard = left.owed > 0 || doubt.may_be_deselected();
  if (is_open || doubt.has_lost_place() || unheard) {
    if ((ends_job && is_on(ticket_, "raw-form-feed")) || (unheard && (last || ends_job))) {
      finish_open_form(out, language, left);
    } else {
      encoded.leaves_open = left;
    }
  }
  out.mark_done();
  encoded.stream = std::make_shared<const Stream>(std::move(out));
  return encoded;
}

RawEncoder::Reentry RawEncoder::reenter(const EncodedForm& form, std::size_t sent) const {
  const std::size_t line_start = form.stream->line_start(sent);
  const std::string had = std::string(as_characters(form.lead_in.bytes())) +
                          std::string(as_characters(form.stream->bytes()).substr(0, line_start));
  RawReader reader(had, defaults_);
  while (!reader.done()) reader.next();

  Stream out = Stream::raw(form.stream->rest_of_command(sent));
  out.break_off(0, 0);
  for (const std::string_view command : reader.settings().commands()) {
    const bool moves_top = sets_form_length(command, printer_.set) ||
                           (printer_.set != CommandSet::oki && has_name(command, "@"));
    if (!moves_top) append_raw(out, command, printer_.set);
  }
  out.mark_done();
  return {std::move(out), line_start};
}

}  // namespace ribbon::compuprint

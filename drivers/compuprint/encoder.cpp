#include "drivers/compuprint/encoder.h"

#include <algorithm>

#include "drivers/compuprint/graphics.h"
#include "drivers/compuprint/offset.h"
#include "imaging/dither.h"
#include "imaging/legibility.h"

namespace ribbon::compuprint {
namespace {

/// The mark of a 0.2 mm pin through a ribbon: an estimate.
constexpr Length dot_diameter = millimetres(0.24);

/// An image across the whole line at 360 dpi.
std::size_t longest_command(const Printer& printer) {
  return static_cast<std::size_t>(printer.carriage.line) * bytes_per_column;
}

bool has_tones(const Image& gray) {
  return std::ranges::any_of(gray.plane(0), [](std::uint8_t level) { return level % 255 != 0; });
}

Image halftone(Image gray, Resolution resolution, const Ticket& ticket) {
  using imaging::Halftone;
  const Halftone style = ticket.color_mode == ColorMode::bi_level ? Halftone::threshold
                         : ticket.content == Content::photo       ? Halftone::photo
                                                                  : Halftone::mixed;
  // A picture or raster in pure black and white is someone's own choice of dots.
  const bool ours_to_draw = ticket.drawn_here || (style == Halftone::mixed && has_tones(gray));
  if (ours_to_draw && style == Halftone::mixed) {
    imaging::whiten_paper(gray);
    imaging::solidify_strokes(gray, resolution);
  }
  Image dots = imaging::dither(gray, resolution, dot_diameter, style);
  if (ours_to_draw) imaging::allow_for_spread(dots, gray, resolution, dot_diameter);
  return dots;
}

}  // namespace

Encoder::Encoder(const Printer& printer, const Ticket& ticket)
    : printer_(printer), ticket_(ticket), form_(form_for(printer, ticket)), raw_(printer, ticket) {}

EncodedForm Encoder::encode(const std::shared_ptr<const Page>& page,
                            const std::optional<OpenForm>& open, bool last) {
  if (const auto* raw = std::get_if<RawPage>(page.get())) return raw_.encode(*raw, open, last);
  if (page != last_page_) {
    last_stream_ = std::make_shared<const Stream>(stream_of(*page));
    last_page_ = page;
  }
  EncodedForm encoded{Stream::raw(), last_stream_};
  if (open) finish_open_form(encoded.lead_in, language_of(printer_.set), *open);
  encoded.lead_in.mark_done();
  return encoded;
}

std::optional<std::size_t> Encoder::sequel_of(const Page& page) const {
  const auto* raw = std::get_if<RawPage>(&page);
  if (raw == nullptr || raw->end == raw->job->size() || !ticket_.page_ranges.empty()) return {};
  return raw->end;
}

bool follows_on(const Page& page, std::optional<std::size_t> sequel) {
  const auto* raw = std::get_if<RawPage>(&page);
  return raw != nullptr && raw->begin == sequel;
}

std::string offset_note(const Image& page, const Printer& printer, const Ticket& ticket) {
  const Form form = form_for(printer, ticket);
  if (form.offset == Offset{}) return {};
  const Resolution resolution = canvas_for(printer, ticket).resolution;
  OffsetShortfall shortfall(form, 1);
  shortfall.add(offset_for(halftone(page, resolution, ticket), form, resolution));
  return shortfall.note();
}

Stream Encoder::stream_of(const Page& page) const {
  const Language& language = language_of(printer_.set);
  const std::string& direction = ticket_.keyword("print-direction");
  Stream out;
  language.begin_form(out, form_, direction == "unidirectional");
  if (const auto* text = std::get_if<TextPage>(&page)) {
    if (is_on(ticket_, "leave-chinese-mode")) out.command(Bytes{ascii_fs, '.'}, 2);
    print_text(out, *text, text_layout(printer_, ticket_));
  } else {
    const Resolution resolution = canvas_for(printer_, ticket_).resolution;
    print_dots(out, language, form_, halftone(std::get<Image>(page), resolution, ticket_),
               {resolution, direction == "auto" && ticket_.quality != Quality::draft,
                is_on(ticket_, "double-strike")});
  }
  language.end_form(out, form_);
  out.mark_done();
  language.reset(out);
  return out;
}

Stream recovery(const Printer& printer, bool form_feed) {
  Stream out = Stream::raw(longest_command(printer));
  out.break_off(0, 0);
  if (form_feed) {
    out.mark_used_already();
    out.put(ascii_ff);
  }
  out.mark_done();
  language_of(printer.set).reset(out);
  return out;
}

void abandon_form(Stream& stream, CommandSet set, const Form& form, std::size_t arrived,
                  std::size_t offered) {
  const Bytes& bytes = stream.bytes();
  if (arrived == bytes.size()) return;
  const Language& language = language_of(set);
  const bool unfinished = arrived < stream.done_at();
  const std::size_t printed = stream.line_start(arrived);
  const bool at_top =
      printed > 0 && bytes[printed - 1] == ascii_ff && stream.rest_of_command(printed - 1) == 0;
  stream.break_off(arrived, offered);
  if (unfinished) {
    if (stream.uses_paper() && !stream.is_raw()) language.end_form(stream, form);
    // Where a raw job has left the paper, only the printer knows.
    if (stream.uses_paper() && stream.is_raw() && !at_top) stream.put(ascii_ff);
    stream.mark_done();
  }
  language.reset(stream);
}

}  // namespace ribbon::compuprint

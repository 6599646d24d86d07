#include "drivers/compuprint/encoder.h"

#include <algorithm>

#include "drivers/compuprint/graphics.h"
#include "imaging/dither.h"

namespace ribbon::compuprint {
namespace {

/// The mark of a 0.2 mm pin through a ribbon: an estimate.
constexpr Length dot_diameter = millimetres(0.24);

/// An image across the whole line at 360 dpi.
std::size_t longest_command(const Printer& printer) {
  return static_cast<std::size_t>(printer.carriage.line) * bytes_per_column;
}

Image halftone(const Image& gray, Resolution resolution, const Ticket& ticket) {
  using imaging::Halftone;
  const Halftone style = ticket.color_mode == ColorMode::bi_level ? Halftone::threshold
                         : ticket.content == Content::photo       ? Halftone::photo
                                                                  : Halftone::mixed;
  Image dots = imaging::dither(gray, resolution, dot_diameter, style);
  // A picture or raster in pure black and white is someone's own choice of dots.
  if (ticket.drawn_here || (style == Halftone::mixed && dots != gray)) {
    imaging::allow_for_spread(dots, gray, resolution, dot_diameter);
  }
  return dots;
}

}  // namespace

Encoder::Encoder(const Printer& printer, const Ticket& ticket)
    : printer_(printer), ticket_(ticket), form_(form_for(printer, ticket)) {}

const Stream& Encoder::encode(const std::shared_ptr<const Page>& page) {
  if (page != last_page_) {
    last_stream_ = stream_of(*page);
    last_page_ = page;
  }
  return last_stream_;
}

bool Encoder::one_way(const Page& page) const {
  const std::string& direction = ticket_.keyword("print-direction");
  if (direction != "auto") return direction == "unidirectional";
  return std::holds_alternative<Image>(page) && ticket_.quality != Quality::draft;
}

Stream Encoder::stream_of(const Page& page) const {
  if (const auto* raw = std::get_if<RawPage>(&page)) {
    const bool has_commands = std::count(raw->bytes.begin(), raw->bytes.end(), ascii_esc) > 0;
    return Stream::raw(raw->bytes, has_commands ? longest_command(printer_) : 0);
  }
  const Language& language = language_of(printer_.set);
  Stream out;
  language.begin_form(out, form_, one_way(page));
  if (const auto* text = std::get_if<TextPage>(&page)) {
    print_text(out, language, *text, text_layout(printer_, ticket_));
  } else {
    const Resolution resolution = canvas_for(printer_, ticket_).resolution;
    print_dots(out, language, form_, halftone(std::get<Image>(page), resolution, ticket_),
               resolution);
  }
  language.end_form(out, form_);
  out.mark_done();
  language.reset(out);
  return out;
}

Stream recovery(const Printer& printer, bool form_feed) {
  Stream out = Stream::raw({}, longest_command(printer));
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
  const bool after_form_feed = arrived >= 2 && bytes[arrived - 1] == ascii_ff &&
                               (bytes[arrived - 2] == ascii_cr || bytes[arrived - 2] == ascii_lf);
  stream.break_off(arrived, offered);
  if (unfinished) {
    if (stream.uses_paper() && !stream.is_raw()) language.end_form(stream, form);
    // Where a raw job has left the paper, only the printer knows.
    if (stream.uses_paper() && stream.is_raw() && !after_form_feed) stream.put(ascii_ff);
    stream.mark_done();
  }
  language.reset(stream);
}

}  // namespace ribbon::compuprint

#pragma once

#include <memory>
#include <string>

#include "drivers/compuprint/raw_encoder.h"
#include "drivers/compuprint/text.h"

namespace ribbon::compuprint {

/// Turns the pages of one job into bytes. A form of text or graphics starts and ends at a top of
/// form, and depends on none before it.
class Encoder {
 public:
  Encoder(const Printer& printer, const Ticket& ticket);

  /// `open` is what the printer has been left with, and `last` says that no page follows. Copies of
  /// a page are encoded once.
  EncodedForm encode(const std::shared_ptr<const Page>& page, const std::optional<OpenForm>& open,
                     bool last);
  /// Where in its raw job a form must begin that follows this page with no lead-in.
  [[nodiscard]] std::optional<std::size_t> sequel_of(const Page& page) const;
  [[nodiscard]] const Form& form() const { return form_; }
  [[nodiscard]] const RawEncoder& raw() const { return raw_; }

 private:
  [[nodiscard]] Stream stream_of(const Page& page) const;

  Printer printer_;
  const Ticket& ticket_;
  Form form_;
  RawEncoder raw_;
  std::shared_ptr<const Page> last_page_;
  std::shared_ptr<const Stream> last_stream_;
};

/// Whether the page is the form of a raw job that begins at `sequel`.
bool follows_on(const Page& page, std::optional<std::size_t> sequel);

/// Says so if a raster cannot move as far as the ticket's offset asks.
std::string offset_note(const Image& page, const Printer& printer, const Ticket& ticket);

/// Brings a printer out of whatever command it is in and, if asked, to the next top of form.
Stream recovery(const Printer& printer, bool form_feed);

/// Rewrites what follows the first `arrived` bytes, so that the printer abandons the form and stops
/// at the next top of form. Bytes up to `offered` may have arrived as well.
void abandon_form(Stream& stream, CommandSet set, const Form& form, std::size_t arrived,
                  std::size_t offered);

}  // namespace ribbon::compuprint

#pragma once

#include <memory>

#include "drivers/compuprint/sheet.h"
#include "drivers/compuprint/text.h"

namespace ribbon::compuprint {

/// Turns the pages of one job into bytes. Each form that it makes starts and ends at a top of form,
/// and depends on none before it.
class Encoder {
 public:
  Encoder(const Printer& printer, const Ticket& ticket);

  /// Copies of a page are encoded once.
  Sheet encode(const std::shared_ptr<const Page>& page);
  [[nodiscard]] const Form& form() const { return form_; }

 private:
  [[nodiscard]] Stream stream_of(const Page& page) const;

  Printer printer_;
  const Ticket& ticket_;
  Form form_;
  std::shared_ptr<const Page> last_page_;
  std::shared_ptr<const Stream> last_stream_;
};

/// Brings a printer out of whatever command it is in and, if asked, to the next top of form.
Stream recovery(const Printer& printer, bool form_feed);

/// Rewrites what follows the first `arrived` bytes, so that the printer abandons the form and stops
/// at the next top of form. Bytes up to `offered` may have arrived as well.
void abandon_form(Stream& stream, CommandSet set, const Form& form, std::size_t arrived,
                  std::size_t offered);

}  // namespace ribbon::compuprint

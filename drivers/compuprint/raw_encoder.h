#pragma once

#include <optional>

#include "core/page.h"
#include "drivers/compuprint/encoded_form.h"
#include "drivers/compuprint/raw_reader.h"

namespace ribbon::compuprint {

/// Makes the streams for the forms of raw jobs. A form keeps its bytes as far as it can.
class RawEncoder {
 public:
  RawEncoder(const Printer& printer, const Ticket& ticket);

  /// As Encoder::encode().
  EncodedForm encode(const RawPage& page, const std::optional<OpenForm>& open, bool last);

  struct Reentry {
    Stream preamble;
    std::size_t line_start;
  };
  /// How to go on with a form after `sent` of its bytes, whether or not the printer has been
  /// switched off since: drop the line under way, restore the settings, and start that line again.
  [[nodiscard]] Reentry reenter(const EncodedForm& form, std::size_t sent) const;

 private:
  RawReader& reader_at(const RawPage& page, std::optional<int> y);
  [[nodiscard]] bool must_lay_out(const RawReader& reader, const RawPage& page) const;
  void reset_and_restore(Stream& out, const RawReader& reader, bool laid_out) const;

  Printer printer_;
  const Ticket& ticket_;
  Form form_;
  RawDefaults defaults_;
  std::shared_ptr<const Bytes> job_;
  std::optional<RawReader> reader_;
  int paper_y_ = 0;  ///< Where the last form that was laid out here has left the paper.
};

}  // namespace ribbon::compuprint

#pragma once

#include <memory>
#include <optional>

#include "drivers/compuprint/language.h"

namespace ribbon::compuprint {

/// A form that a raw job has begun and not finished.
struct OpenForm {
  std::optional<int> y;  ///< How far the paper has moved, if that is known.
  int length = 0;        ///< 0 where the printer's own form length counts.
  bool styled = false;   ///< The job has changed settings.
  /// Bytes that the printer may still take for the rest of a command.
  std::size_t owed = 0;
  friend bool operator==(const OpenForm&, const OpenForm&) = default;
};

struct EncodedForm {
  /// What must go first, unless the printer has just had the form before this one in its raw job.
  Stream lead_in;
  std::shared_ptr<const Stream> stream;
  std::optional<OpenForm> leaves_open;
};

/// Adds what takes the paper to the next top of form.
void finish_open_form(Stream& out, const Language& language, const OpenForm& open);

}  // namespace ribbon::compuprint

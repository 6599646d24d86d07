#pragma once

#include <iconv.h>

#include <string>
#include <string_view>

#include "core/handle.h"

namespace ribbon {

/// Whether iconv has an encoding of this name.
[[nodiscard]] bool is_known_charset(std::string_view name);

/// Reads one of iconv's encodings.
class Charset {
 public:
  /// Throws DocumentError for an unknown name.
  explicit Charset(std::string_view name);

  /// Each byte that is not valid becomes U+FFFD.
  [[nodiscard]] std::u32string decode(std::string_view bytes);
  /// Whether a byte that is ESC in ASCII is always ESC here, and starts nothing of the encoding's.
  [[nodiscard]] bool leaves_escapes_alone();

 private:
  Handle<void, iconv_close> converter_;
};

}  // namespace ribbon

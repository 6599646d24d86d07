#pragma once

#include <string>

#include "core/bytes.h"

namespace ribbon::document {

enum class Encoding { utf8, utf16_le, utf16_be, utf32_le, utf32_be, windows_1252 };

/// The most likely encoding of `text`, which may stop in the middle of a character.
[[nodiscard]] Encoding detect_encoding(ByteView text);
/// Whatever is not valid in the encoding becomes U+FFFD. A byte order mark comes out as U+FEFF.
[[nodiscard]] std::u32string decode(ByteView text, Encoding encoding);

}  // namespace ribbon::document

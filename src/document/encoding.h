#pragma once

#include <optional>
#include <string>

#include "core/bytes.h"

namespace ribbon::document {

enum class Encoding { utf8, utf16_le, utf16_be, utf32_le, utf32_be, code_page };

[[nodiscard]] constexpr bool is_wide(Encoding encoding) {
  return encoding != Encoding::utf8 && encoding != Encoding::code_page;
}

/// What the byte order mark says, if `text` has one.
[[nodiscard]] std::optional<Encoding> marked_encoding(ByteView text);
/// The most likely encoding of `text`, which may stop in the middle of a character.
[[nodiscard]] Encoding detect_encoding(ByteView text);
[[nodiscard]] bool is_valid_utf8(ByteView text);
/// Text in a code page seldom forms a multi-byte sequence, so a few bad bytes among many good
/// sequences mean damaged UTF-8.
[[nodiscard]] bool is_mostly_utf8(ByteView text);

/// Whatever is not valid in the encoding becomes U+FFFD. A byte order mark comes out as U+FEFF, and
/// each byte of a code page as its own number.
[[nodiscard]] std::u32string decode(ByteView text, Encoding encoding);

}  // namespace ribbon::document

#pragma once

#include <cstddef>

#include "core/bytes.h"

namespace ribbon::document {

enum class Format { unknown, jpeg, png, heic, webp, avif, pdf, pwg_raster, apple_raster, text };

/// How much of a file sniff() wants to see.
inline constexpr std::size_t sniff_bytes = 4096;

/// The format of the file that starts with `head`. Page languages that happen to be written in
/// text, such as PostScript and RTF, are unknown: foreign_format() names them.
[[nodiscard]] Format sniff(ByteView head);

}  // namespace ribbon::document

#pragma once

#include "core/picture.h"

// What libheif does not do for a HEIC or AVIF file, which is a row of boxes that each start with
// their length.
namespace ribbon::document {

/// Whether the picture's data is cut short.
[[nodiscard]] bool is_cut_short(ByteView file);

/// What brings the primary picture upright, or nothing if it must also be cropped. libheif would
/// turn it in a second copy, and before 1.16 does not tell how.
[[nodiscard]] std::optional<Attitude> primary_attitude(std::span<std::uint8_t> file);

/// The first EXIF block, from its TIFF header on, or nothing. libheif finds it only by a reference,
/// which the next function may hide.
[[nodiscard]] ByteView exif_block(std::span<std::uint8_t> file);

/// Since iOS 18, metadata and depth maps refer both to the photo and to its HDR version. libheif
/// before 1.18 refuses a file for that, so such references get a type that it skips.
void hide_shared_references(std::span<std::uint8_t> file);

}  // namespace ribbon::document

#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "core/units.h"

// Moves pixels without changing them. Nothing outside the rectangle of `size` is read or written,
// which is the source's size in pixels. The source and the target must not overlap.
namespace ribbon::imaging {

/// Rows of bytes in memory. With a negative stride they run upwards.
template <typename Byte>
struct Strided {
  Byte* first = nullptr;
  int stride = 0;

  [[nodiscard]] Byte* at(int x, int y = 0) const { return first + std::ptrdiff_t{stride} * y + x; }
};
using SourceRows = Strided<const std::uint8_t>;
using TargetRows = Strided<std::uint8_t>;

void copy_plane(SourceRows from, TargetRows to, PixelSize size);
/// Exchanges left and right.
void mirror_plane(SourceRows from, TargetRows to, PixelSize size);
/// Rows become columns.
void transpose_plane(SourceRows from, TargetRows to, PixelSize size);
/// From interleaved pixels to 1, 3 or 4 planes.
void split_planes(SourceRows pixels, std::span<const TargetRows> planes, PixelSize size);
/// From 1, 3 or 4 planes to interleaved pixels.
void merge_planes(std::span<const SourceRows> planes, TargetRows pixels, PixelSize size);

}  // namespace ribbon::imaging

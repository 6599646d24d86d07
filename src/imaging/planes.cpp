// The only file that calls libyuv. libyuv passes the ragged end of a row through a buffer on its
// stack, which in version 1904 is too small for AVX2. So it is given only whole SIMD blocks.

#include "imaging/planes.h"

#include <libyuv/planar_functions.h>
#include <libyuv/rotate.h>

#include <algorithm>

namespace ribbon::imaging {
namespace {

/// Covers `size` with calls of `columns(x, width)`, each a whole number of blocks wide: a ragged
/// end gets a block that overlaps the one before. Anything narrower goes to `pixel(x, y)`.
void in_whole_blocks(PixelSize size, const auto& columns, const auto& pixel) {
  constexpr int block = 64;
  if (size.width < block) {
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) pixel(x, y);
    }
    return;
  }
  columns(0, size.width / block * block);
  if (size.width % block != 0) columns(size.width - block, block);
}

}  // namespace

void copy_plane(SourceRows from, TargetRows to, PixelSize size) {
  for (int y = 0; y < size.height; ++y) std::copy_n(from.at(0, y), size.width, to.at(0, y));
}

void mirror_plane(SourceRows from, TargetRows to, PixelSize size) {
  in_whole_blocks(
      size,
      [&](int x, int width) {
        libyuv::MirrorPlane(from.at(x), from.stride, to.at(size.width - x - width), to.stride,
                            width, size.height);
      },
      [&](int x, int y) { *to.at(size.width - 1 - x, y) = *from.at(x, y); });
}

void transpose_plane(SourceRows from, TargetRows to, PixelSize size) {
  in_whole_blocks(
      size,
      [&](int x, int width) {
        libyuv::TransposePlane(from.at(x), from.stride, to.at(0, x), to.stride, width, size.height);
      },
      [&](int x, int y) { *to.at(y, x) = *from.at(x, y); });
}

// libyuv's "ARGB" is B, G, R, A in memory, hence the order of the planes for four channels.
void split_planes(SourceRows pixels, std::span<const TargetRows> planes, PixelSize size) {
  const int channels = static_cast<int>(planes.size());
  if (channels == 1) return copy_plane(pixels, planes[0], size);
  in_whole_blocks(
      size,
      [&](int x, int width) {
        if (channels == 3) {
          libyuv::SplitRGBPlane(pixels.at(3 * x), pixels.stride, planes[0].at(x), planes[0].stride,
                                planes[1].at(x), planes[1].stride, planes[2].at(x),
                                planes[2].stride, width, size.height);
        } else {
          libyuv::SplitARGBPlane(pixels.at(4 * x), pixels.stride, planes[2].at(x), planes[2].stride,
                                 planes[1].at(x), planes[1].stride, planes[0].at(x),
                                 planes[0].stride, planes[3].at(x), planes[3].stride, width,
                                 size.height);
        }
      },
      [&](int x, int y) {
        for (int c = 0; c < channels; ++c) *planes[c].at(x, y) = *pixels.at(channels * x + c, y);
      });
}

void merge_planes(std::span<const SourceRows> planes, TargetRows pixels, PixelSize size) {
  const int channels = static_cast<int>(planes.size());
  if (channels == 1) return copy_plane(planes[0], pixels, size);
  in_whole_blocks(
      size,
      [&](int x, int width) {
        if (channels == 3) {
          libyuv::MergeRGBPlane(planes[0].at(x), planes[0].stride, planes[1].at(x),
                                planes[1].stride, planes[2].at(x), planes[2].stride,
                                pixels.at(3 * x), pixels.stride, width, size.height);
        } else {
          libyuv::MergeARGBPlane(planes[2].at(x), planes[2].stride, planes[1].at(x),
                                 planes[1].stride, planes[0].at(x), planes[0].stride,
                                 planes[3].at(x), planes[3].stride, pixels.at(4 * x), pixels.stride,
                                 width, size.height);
        }
      },
      [&](int x, int y) {
        for (int c = 0; c < channels; ++c) *pixels.at(channels * x + c, y) = *planes[c].at(x, y);
      });
}

}  // namespace ribbon::imaging

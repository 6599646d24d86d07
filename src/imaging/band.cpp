#include "imaging/band.h"

#include <libyuv/planar_functions.h>

// libyuv's "ARGB" is B, G, R, A in memory, hence the order of the planes for four channels.
namespace ribbon::imaging {

void Band::split(const std::uint8_t* pixels, int pixels_stride, int channels, int y, int rows) {
  if (channels == 1) {
    libyuv::CopyPlane(pixels, pixels_stride, row(0, y), stride_, width(), rows);
  } else if (channels == 3) {
    libyuv::SplitRGBPlane(pixels, pixels_stride, row(0, y), stride_, row(1, y), stride_, row(2, y),
                          stride_, width(), rows);
  } else {
    libyuv::SplitARGBPlane(pixels, pixels_stride, row(2, y), stride_, row(1, y), stride_, row(0, y),
                           stride_, row(3, y), stride_, width(), rows);
  }
}

void Band::merge(std::uint8_t* pixels, int channels, int rows) {
  if (channels == 1) {
    libyuv::CopyPlane(row(0), stride_, pixels, width(), width(), rows);
  } else if (channels == 3) {
    libyuv::MergeRGBPlane(row(0), stride_, row(1), stride_, row(2), stride_, pixels, width() * 3,
                          width(), rows);
  } else {
    libyuv::MergeARGBPlane(row(2), stride_, row(1), stride_, row(0), stride_, row(3), stride_,
                           pixels, width() * 4, width(), rows);
  }
}

}  // namespace ribbon::imaging

#include "imaging/band.h"

#include <array>

#include "imaging/planes.h"

namespace ribbon::imaging {

void Band::split(const std::uint8_t* pixels, int pixels_stride, int channels, int y, int rows) {
  std::array<TargetRows, 4> planes;
  for (int c = 0; c < channels; ++c) planes[c] = {row(c, y), stride_};
  split_planes({pixels, pixels_stride}, std::span(planes).first(channels), {width(), rows});
}

void Band::merge(std::uint8_t* pixels, int channels, int rows) {
  std::array<SourceRows, 4> planes;
  for (int c = 0; c < channels; ++c) planes[c] = {row(c), stride_};
  merge_planes(std::span(planes).first(channels), {pixels, width() * channels}, {width(), rows});
}

}  // namespace ribbon::imaging

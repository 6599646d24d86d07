#pragma once

#include <random>

#include "core/image.h"

namespace ribbon::testing {

inline Image random_image(PixelSize size, int channels, unsigned seed) {
  std::minstd_rand random(seed);
  Image image(size, channels);
  for (int channel = 0; channel < channels; ++channel) {
    for (std::uint8_t& value : image.plane(channel))
      value = static_cast<std::uint8_t>(random() >> 8);
  }
  return image;
}

}  // namespace ribbon::testing

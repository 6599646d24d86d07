#pragma once

#include <cstddef>

#include "core/bytes.h"
#include "core/units.h"

namespace ribbon {

/// 8-bit pixels in planes: one gray, or red, green and blue. 0 is black, and rows have no padding.
class Image {
 public:
  Image() = default;
  Image(PixelSize size, int channels, std::uint8_t fill = 255) : size_(size) {
    for (int channel = 0; channel < channels; ++channel) {
      planes_.emplace_back(static_cast<std::size_t>(size.width) * size.height, fill);
    }
  }

  [[nodiscard]] PixelSize size() const { return size_; }
  [[nodiscard]] int width() const { return size_.width; }
  [[nodiscard]] int height() const { return size_.height; }
  [[nodiscard]] int channels() const { return static_cast<int>(planes_.size()); }

  [[nodiscard]] std::span<std::uint8_t> plane(int channel) { return planes_[channel]; }
  [[nodiscard]] ByteView plane(int channel) const { return planes_[channel]; }
  [[nodiscard]] std::span<std::uint8_t> row(int channel, int y) {
    return plane(channel).subspan(static_cast<std::size_t>(y) * size_.width, size_.width);
  }
  [[nodiscard]] ByteView row(int channel, int y) const {
    return plane(channel).subspan(static_cast<std::size_t>(y) * size_.width, size_.width);
  }

  friend bool operator==(const Image&, const Image&) = default;

 private:
  PixelSize size_;
  std::vector<Bytes> planes_;
};

}  // namespace ribbon

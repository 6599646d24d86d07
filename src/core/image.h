#pragma once

#include <algorithm>
#include <cstddef>

#include "core/bytes.h"
#include "core/units.h"

namespace ribbon {

/// 8-bit pixels in planes: one gray, or red, green and blue. 0 is black, and rows have no padding.
class Image {
 public:
  Image() = default;
  Image(PixelSize size, int channels, std::uint8_t fill = 255)
      : Image(for_overwrite(size, channels)) {
    std::fill(pixels_.begin(), pixels_.end(), fill);
  }
  /// One whose pixels must all be written before any is read.
  [[nodiscard]] static Image for_overwrite(PixelSize size, int channels) {
    Image image;
    image.size_ = size;
    image.channels_ = channels;
    image.pixels_.resize(image.plane_size() * channels);
    return image;
  }

  [[nodiscard]] PixelSize size() const { return size_; }
  [[nodiscard]] int width() const { return size_.width; }
  [[nodiscard]] int height() const { return size_.height; }
  [[nodiscard]] int channels() const { return pixels_.empty() ? 0 : channels_; }

  [[nodiscard]] std::span<std::uint8_t> plane(int channel) {
    return std::span(pixels_).subspan(plane_size() * channel, plane_size());
  }
  [[nodiscard]] ByteView plane(int channel) const {
    return ByteView(pixels_).subspan(plane_size() * channel, plane_size());
  }
  [[nodiscard]] std::span<std::uint8_t> row(int channel, int y) {
    return plane(channel).subspan(static_cast<std::size_t>(y) * size_.width, size_.width);
  }
  [[nodiscard]] ByteView row(int channel, int y) const {
    return plane(channel).subspan(static_cast<std::size_t>(y) * size_.width, size_.width);
  }

  friend bool operator==(const Image&, const Image&) = default;

 private:
  template <typename T>
  struct UnfilledAllocator : std::allocator<T> {
    void construct(T* /*place*/) {}
    void construct(T* place, T value) { *place = value; }
  };

  [[nodiscard]] std::size_t plane_size() const {
    return static_cast<std::size_t>(size_.width) * size_.height;
  }

  PixelSize size_;
  int channels_ = 0;
  /// One block, since it then fills its huge pages.
  std::vector<std::uint8_t, UnfilledAllocator<std::uint8_t>> pixels_;
};

}  // namespace ribbon

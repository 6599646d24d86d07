#pragma once

#include <cstdint>
#include <cstdlib>
#include <new>

#include "core/handle.h"
#include "core/units.h"

namespace ribbon::imaging {

/// Room for a few rows of a picture, in planes that are aligned for SIMD.
class Band {
 public:
  static constexpr int alignment = 64;

  Band(PixelSize size, int planes)
      : size_(size),
        stride_((size.width + alignment - 1) / alignment * alignment),
        pixels_(static_cast<std::uint8_t*>(std::aligned_alloc(alignment, plane_bytes() * planes))) {
    if (!pixels_) throw std::bad_alloc();
  }

  [[nodiscard]] int width() const { return size_.width; }
  [[nodiscard]] int height() const { return size_.height; }
  [[nodiscard]] int stride() const { return stride_; }
  [[nodiscard]] std::uint8_t* row(int plane, int y = 0) {
    return pixels_.get() + plane_bytes() * plane + static_cast<std::size_t>(stride_) * y;
  }

  /// Fills `rows` rows, from `y` down, with interleaved pixels of 1, 3 or 4 channels.
  void split(const std::uint8_t* pixels, int pixels_stride, int channels, int y, int rows);
  /// Interleaves the top `rows` rows of 1, 3 or 4 planes, without padding.
  void merge(std::uint8_t* pixels, int channels, int rows);

 private:
  [[nodiscard]] std::size_t plane_bytes() const {
    return static_cast<std::size_t>(stride_) * size_.height;
  }

  PixelSize size_;
  int stride_;
  Handle<std::uint8_t, free> pixels_;
};

}  // namespace ribbon::imaging

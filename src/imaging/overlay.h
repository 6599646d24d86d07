#pragma once

#include <array>
#include <vector>

#include "core/image.h"

namespace ribbon::imaging {

/// Artwork is an Image of four planes: red, green and blue as they look on white paper, and then
/// the opacity. In this form it can be scaled without fringes.
inline constexpr int artwork_channels = 4;
inline constexpr int opacity_plane = 3;

/// Artwork to lay over many pictures. It keeps only the runs of pixels that are not transparent.
class Overlay {
 public:
  explicit Overlay(const Image& artwork);

  /// `image` has the artwork's size. A gray one takes the artwork's first plane.
  void lay_over(Image& image) const;
  [[nodiscard]] std::size_t bytes() const { return artwork_channels * planes_[0].size(); }

 private:
  struct Run {
    int x = 0;
    int y = 0;
    int length = 0;
  };

  std::vector<Run> runs_;
  std::array<Bytes, artwork_channels> planes_;  ///< The runs' pixels, one after another.
};

}  // namespace ribbon::imaging

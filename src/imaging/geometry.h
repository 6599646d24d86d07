#pragma once

#include <algorithm>

#include "core/page.h"

// Turns are quarter turns clockwise, as in Placement.
namespace ribbon::imaging {

[[nodiscard]] constexpr int right_of(PixelRect area) { return area.x + area.width; }
[[nodiscard]] constexpr int bottom_of(PixelRect area) { return area.y + area.height; }
[[nodiscard]] constexpr PixelRect all_of(PixelSize size) { return {0, 0, size.width, size.height}; }
[[nodiscard]] constexpr PixelSize size_of(PixelRect area) { return {area.width, area.height}; }

[[nodiscard]] constexpr PixelRect moved(PixelRect area, int x, int y) {
  return {area.x + x, area.y + y, area.width, area.height};
}

[[nodiscard]] constexpr PixelRect grown(PixelRect area, int x, int y) {
  return {area.x - x, area.y - y, area.width + 2 * x, area.height + 2 * y};
}

[[nodiscard]] constexpr PixelRect overlap(PixelRect a, PixelRect b) {
  const int x = std::max(a.x, b.x);
  const int y = std::max(a.y, b.y);
  return {x, y, std::max(0, std::min(right_of(a), right_of(b)) - x),
          std::max(0, std::min(bottom_of(a), bottom_of(b)) - y)};
}

/// The turns that undo `turns`.
[[nodiscard]] constexpr int back(int turns) { return (4 - turns) % 4; }

[[nodiscard]] constexpr PixelSize turned(PixelSize size, int turns) {
  return turns % 2 == 0 ? size : PixelSize{size.height, size.width};
}

/// Where `area` lies once the image of size `whole` that holds it has been turned.
[[nodiscard]] constexpr PixelRect turned(PixelRect area, PixelSize whole, int turns) {
  for (int turn = 0; turn < turns; ++turn) {
    area = {whole.height - bottom_of(area), area.x, area.height, area.width};
    whole = turned(whole, 1);
  }
  return area;
}

[[nodiscard]] Canvas turned(Canvas canvas, int turns);
[[nodiscard]] Image turned(Image image, int turns);

/// Averages the part `from` of one image into the part `to`, no larger, of another. What lies
/// outside the source is white.
void draw_reduced(const Image& source, PixelRect from, Image& target, PixelRect to);
/// Likewise into an image of its own. `scale` is at most 1.
[[nodiscard]] Image reduced(const Image& source, PixelRect area, double scale);

/// A copy of `area`, which must lie within the image.
[[nodiscard]] Image cut_out(const Image& image, PixelRect area);
/// Copies `part` into `image` with its corner at (x, y). It must lie within the image.
void paste(const Image& part, int x, int y, Image& image);
/// Paints `area`, as far as it lies within the image, with a gray.
void fill(Image& image, PixelRect area, std::uint8_t gray);

}  // namespace ribbon::imaging

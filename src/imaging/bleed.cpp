#include "imaging/bleed.h"

#include <algorithm>

namespace ribbon::imaging {
namespace {

bool is_white(const Image& image, PixelRect area) {
  for (int c = 0; c < image.channels(); ++c) {
    for (int y = area.y; y < area.y + area.height; ++y) {
      const ByteView row = image.row(c, y).subspan(area.x, area.width);
      if (*std::min_element(row.begin(), row.end()) < 240) return false;
    }
  }
  return true;
}

constexpr int widest_hairline = 4;

/// How many lines to drop from `line` inwards: the white ones, and the one that blends into them.
int hairline_width(const Image& image, PixelRect line, int step_x, int step_y) {
  for (int white = 0; white <= widest_hairline; ++white, line.x += step_x, line.y += step_y) {
    if (!is_white(image, line)) return white == 0 ? 0 : white + 1;
  }
  return 0;
}

}  // namespace

PixelRect without_hairlines(const Image& image, PixelRect window, Sides sides) {
  const auto [x, y, width, height] = window;
  if (std::min(width, height) <= 2 * (widest_hairline + 1)) return window;
  const int left = sides.left ? hairline_width(image, {x, y, 1, height}, 1, 0) : 0;
  const int top = sides.top ? hairline_width(image, {x, y, width, 1}, 0, 1) : 0;
  const int right = sides.right ? hairline_width(image, {x + width - 1, y, 1, height}, -1, 0) : 0;
  const int bottom = sides.bottom ? hairline_width(image, {x, y + height - 1, width, 1}, 0, -1) : 0;
  return {x + left, y + top, width - left - right, height - top - bottom};
}

void extend_edges(Image& image, PixelRect window, Sides sides, Extension extension) {
  // The line inside `first` to `last` that stands in for one outside.
  const auto inside = [extension](int line, int first, int last) {
    if (extension == Extension::mirror)
      line = line < first ? 2 * first - 1 - line : 2 * last + 1 - line;
    return std::clamp(line, first, last);
  };
  const int right = window.x + window.width - 1;
  const int bottom = window.y + window.height - 1;
  for (int c = 0; c < image.channels(); ++c) {
    for (int y = window.y; y <= bottom; ++y) {
      const std::span<std::uint8_t> row = image.row(c, y);
      for (int x = 0; sides.left && x < window.x; ++x) row[x] = row[inside(x, window.x, right)];
      for (int x = image.width() - 1; sides.right && x > right; --x)
        row[x] = row[inside(x, window.x, right)];
    }
    for (int y = 0; y < image.height(); ++y) {
      if ((sides.top && y < window.y) || (sides.bottom && y > bottom)) {
        std::copy_n(image.row(c, inside(y, window.y, bottom)).begin(), image.width(),
                    image.row(c, y).begin());
      }
    }
  }
}

}  // namespace ribbon::imaging

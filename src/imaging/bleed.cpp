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

void extend_edges(Image& image, PixelRect window, Sides sides) {
  const int right = window.x + window.width;
  const int bottom = window.y + window.height;
  for (int c = 0; c < image.channels(); ++c) {
    for (int y = window.y; y < bottom; ++y) {
      const std::span<std::uint8_t> row = image.row(c, y);
      if (sides.left) std::fill_n(row.begin(), window.x, row[window.x]);
      if (sides.right) std::fill(row.begin() + right, row.end(), row[right - 1]);
    }
    const auto repeat_row = [&](int from, int first, int end) {
      for (int y = first; y < end; ++y) {
        std::copy_n(image.row(c, from).begin(), image.width(), image.row(c, y).begin());
      }
    };
    if (sides.top) repeat_row(window.y, 0, window.y);
    if (sides.bottom) repeat_row(bottom - 1, bottom, image.height());
  }
}

}  // namespace ribbon::imaging

#include "imaging/sketch.h"

#include <algorithm>
#include <cmath>

namespace ribbon::imaging {
namespace {

/// Each character is one stroke through points "xy" of a grid 4 wide and 8 high.
std::string_view stroke_of(char character) {
  constexpr std::string_view characters = "0123456789-BLRT";
  constexpr std::array<std::string_view, characters.size()> strokes{
      "10 30 41 47 38 18 07 01 10",
      "11 20 28",
      "01 10 30 41 43 08 48",
      "01 10 30 41 43 34 24 34 45 47 38 18 07",
      "38 30 06 46",
      "40 00 04 33 44 47 38 18 07",
      "30 20 02 07 18 38 47 45 34 04",
      "00 40 18",
      "14 03 01 10 30 41 43 34 14 05 07 18 38 47 45 34",
      "18 28 46 41 30 10 01 03 14 44",
      "14 44",
      "04 34 43 41 30 00 08 38 47 45 34",
      "00 08 48",
      "08 00 30 41 43 34 04 24 48",
      "00 40 20 28",
  };
  return strokes.at(characters.find(character));
}

}  // namespace

void Sketch::shape(Point from, Point to, const std::function<double(Point)>& distance,
                   const std::function<Rgb(Point)>& color) {
  const auto pixel = [](double position, int size) {
    return static_cast<int>(std::clamp(position, 0.0, 1.0 * size));
  };
  const int left = pixel(origin_.x + from.x * scale_.x - 1, image_.width());
  const int right = pixel(origin_.x + to.x * scale_.x + 2, image_.width());
  const int top = pixel(origin_.y + from.y * scale_.y - 1, image_.height());
  const int bottom = pixel(origin_.y + to.y * scale_.y + 2, image_.height());
  const double sharpness = std::max(scale_.x, scale_.y);
  for (int y = top; y < bottom; ++y) {
    for (int x = left; x < right; ++x) {
      const Point point{(x + 0.5 - origin_.x) / scale_.x, (y + 0.5 - origin_.y) / scale_.y};
      const double cover = std::min(1.0, 0.5 - distance(point) * sharpness);
      if (cover <= 0) continue;
      const Rgb paint = color(point);
      for (int c = 0; c < image_.channels(); ++c) {
        std::uint8_t& sample = image_.row(c, y)[x];
        sample = static_cast<std::uint8_t>(std::lround(sample + (paint[c] - sample) * cover));
      }
    }
  }
}

void Sketch::box(Point from, Point to, Rgb color) {
  shape(
      from, to,
      [&](Point p) { return std::max({from.x - p.x, p.x - to.x, from.y - p.y, p.y - to.y}); },
      [&](Point) { return color; });
}

void Sketch::line(Point from, Point to, double width, Rgb color) {
  const Point run{to.x - from.x, to.y - from.y};
  const double length_squared = std::max(run.x * run.x + run.y * run.y, 1e-12);
  const double radius = width / 2;
  shape(
      {std::min(from.x, to.x) - radius, std::min(from.y, to.y) - radius},
      {std::max(from.x, to.x) + radius, std::max(from.y, to.y) + radius},
      [&](Point p) {
        const Point d{p.x - from.x, p.y - from.y};
        const double along = std::clamp((d.x * run.x + d.y * run.y) / length_squared, 0.0, 1.0);
        return std::hypot(d.x - along * run.x, d.y - along * run.y) - radius;
      },
      [&](Point) { return color; });
}

void Sketch::label(std::string_view text, Point centre, double height, Rgb color) {
  constexpr int advance = 6;
  const double cell = height / 8;
  double left = centre.x - cell * (advance * static_cast<double>(text.size()) - 2) / 2;
  for (const char character : text) {
    const std::string_view stroke = stroke_of(character);
    const auto point = [&](std::size_t at) {
      return Point{left + (stroke[at] - '0') * cell, centre.y + (stroke[at + 1] - '4') * cell};
    };
    for (std::size_t at = 3; at < stroke.size(); at += 3)
      line(point(at - 3), point(at), cell, color);
    left += advance * cell;
  }
}

}  // namespace ribbon::imaging

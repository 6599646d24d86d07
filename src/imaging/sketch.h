#pragma once

#include <array>
#include <functional>
#include <string_view>

#include "core/image.h"

namespace ribbon::imaging {

using Rgb = std::array<double, 3>;  ///< 0 to 255.

struct Point {
  double x = 0;
  double y = 0;
};

/// Draws smooth shapes on an image, in units of the caller's choice.
class Sketch {
 public:
  /// `origin` is in pixels, and `scale` in pixels for each unit.
  Sketch(Image& image, Point origin, Point scale) : image_(image), origin_(origin), scale_(scale) {}

  /// Paints where `distance`, from a point to the shape's edge, is negative. Only the box between
  /// the two corners is looked at.
  void shape(Point from, Point to, const std::function<double(Point)>& distance,
             const std::function<Rgb(Point)>& color);
  void box(Point from, Point to, Rgb color);
  /// With round ends, so a line of no length is a disc.
  void line(Point from, Point to, double width, Rgb color);
  /// Digits, '-' and the capitals B, L, R and T, centred on `centre`.
  void label(std::string_view text, Point centre, double height, Rgb color);

 private:
  Image& image_;
  Point origin_;
  Point scale_;
};

}  // namespace ribbon::imaging

#pragma once

#include <compare>

namespace ribbon {

/// A distance on paper, in IPP's unit.
struct Length {
  int hundredths_mm = 0;

  /// The nearest whole number of dots.
  [[nodiscard]] constexpr int dots(int dpi) const {
    const long long scaled = static_cast<long long>(hundredths_mm) * dpi;
    return static_cast<int>((scaled + (scaled < 0 ? -1270 : 1270)) / 2540);
  }
  friend constexpr auto operator<=>(Length, Length) = default;
};

constexpr Length millimetres(double value) {
  const double half = value < 0 ? -0.5 : 0.5;
  return {static_cast<int>(value * 100 + half)};
}
constexpr Length inches(double value) { return millimetres(value * 25.4); }

/// Dots per inch, across and down.
struct Resolution {
  int x = 0;
  int y = 0;
  friend constexpr bool operator==(Resolution, Resolution) = default;
};

struct PixelSize {
  int width = 0;
  int height = 0;
  friend constexpr bool operator==(PixelSize, PixelSize) = default;
};

struct PixelRect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
  friend constexpr bool operator==(PixelRect, PixelRect) = default;
};

}  // namespace ribbon

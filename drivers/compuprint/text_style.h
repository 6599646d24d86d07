#pragma once

#include <cstdint>

#include "drivers/compuprint/models.h"

namespace ribbon::compuprint {

/// How characters are struck.
struct TextStyle {
  int cpi = 10;  ///< 10, 12, 15, 20, or 17 for 17.14.
  bool bold = false;
  bool italic = false;
  bool underline = false;
  bool double_strike = false;
  bool wide = false;

  [[nodiscard]] int cell() const { return units_per_inch / cpi; }
  [[nodiscard]] int advance() const { return wide ? 2 * cell() : cell(); }
  friend bool operator==(const TextStyle&, const TextStyle&) = default;

  /// As a TextRun's style.
  [[nodiscard]] std::uint32_t packed() const {
    auto style = static_cast<std::uint32_t>(cpi);
    for (const bool on : {bold, italic, underline, double_strike, wide}) {
      style = style << 1 | (on ? 1 : 0);
    }
    return style;
  }
  /// Any number gives a style that exists.
  static TextStyle unpacked(std::uint32_t style) {
    const auto cpi = static_cast<int>(style >> 5);
    const auto bit = [&](int index) { return (style >> index & 1) != 0; };
    const bool known = cpi == 12 || cpi == 15 || cpi == 17 || cpi == 20;
    return {known ? cpi : 10, bit(4), bit(3), bit(2), bit(1), bit(0)};
  }
};

}  // namespace ribbon::compuprint

#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "drivers/common/photo_media.h"

namespace ribbon::mitsubishi {

inline constexpr int dpi = 300;
inline constexpr int head_dots = 1864;
inline constexpr int most_rows = 2730;

/// The values of these three are the printer's own codes.
enum class Speed : std::uint8_t { fine = 0x00, super_fine = 0x03, ultra_fine = 0x04 };
enum class Cut : std::uint8_t { none = 0x00, halves = 0x01, strips = 0x05 };
enum class RibbonType : std::uint8_t {
  none = 0x00,
  size_3_5x5 = 0x01,
  size_4x6 = 0x02,
  size_5x7 = 0x04,
  size_6x9 = 0x05,
  size_6x8 = 0x0F,
};

/// "6x8". Empty for a type that no model takes.
std::string_view ribbon_size(RibbonType ribbon);

/// In the order of printing.
enum class Dye { yellow, magenta, cyan };

/// How an upright page is turned to lie under the head.
enum class Turn { half, quarter_anticlockwise };

/// How two prints lie on one panel. The first starts at row 0.
struct Pairing {
  int rows;
  int far_row;
  int rows_for_memory_check;
};

/// A print size on one model.
struct Format {
  std::string_view pwg_name;
  double width_inches;
  double length_inches;
  int columns;  ///< Of the raster on the wire, along the head.
  int rows;
  Turn turn;
  RibbonType smallest_ribbon;
  std::optional<Pairing> pairing;
  Cut cut = Cut::none;  ///< For one print on its own.

  [[nodiscard]] bool fits(RibbonType ribbon) const;
  [[nodiscard]] bool pairs_on(RibbonType ribbon) const {
    return pairing && fits(ribbon) && ribbon != smallest_ribbon;
  }
  /// Whether it can be cut into two 2x6.
  [[nodiscard]] bool makes_strips() const { return smallest_ribbon == RibbonType::size_4x6; }
  /// "4x6"
  [[nodiscard]] std::string name() const;
  [[nodiscard]] Medium medium() const;
  [[nodiscard]] Canvas canvas() const;
};

}  // namespace ribbon::mitsubishi

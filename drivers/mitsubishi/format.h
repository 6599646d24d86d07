#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "core/medium.h"
#include "core/page.h"

namespace ribbon::mitsubishi {

inline constexpr int dpi = 300;
inline constexpr int head_dots = 1864;

/// The values of these three are the printer's own codes.
enum class Speed : std::uint8_t { fine = 0x00, super_fine = 0x03, ultra_fine = 0x04 };
enum class Cut : std::uint8_t { none = 0x00, two_4x6 = 0x01, two_2x6 = 0x05 };
enum class RibbonType : std::uint8_t { none = 0x00, size_5x7 = 0x04, size_6x8 = 0x0F };

/// In the order of printing.
enum class Dye { yellow, magenta, cyan };

/// How an upright page is turned to lie under the head.
enum class Turn { half, quarter_anticlockwise };

/// A print size.
struct Format {
  std::string_view pwg_name;
  int width_inches;
  int length_inches;
  int columns;  ///< Of the raster on the wire, along the head.
  int rows;
  Turn turn;
  RibbonType ribbon;
  int ribbon_units;  ///< What one print takes off the printer's count.

  /// Two of them fit on one panel, and one can be cut into strips.
  [[nodiscard]] bool half_panel() const {
    return ribbon == RibbonType::size_6x8 && ribbon_units == 1;
  }
  /// "4x6"
  [[nodiscard]] std::string name() const;
  [[nodiscard]] Medium medium() const;
  [[nodiscard]] Canvas canvas() const;
};

/// The default comes first.
std::span<const Format> formats();
/// Throws OptionError for a size that the printer does not have.
const Format& format_of(const Medium& medium);

}  // namespace ribbon::mitsubishi

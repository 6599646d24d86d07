#pragma once

#include <array>
#include <string_view>

#include "core/bytes.h"
#include "drivers/mitsubishi/format.h"

namespace ribbon::mitsubishi {

inline constexpr int sharpening_sets = 9;

/// One speed's tone curves and figures for the model of the head: a .cpc file, or the built-in
/// ones. The vendor's names are in capitals.
struct HeatTable {
  using Column = std::vector<float>;

  std::array<Column, 3> row_offset;  ///< LINE, by dye and row.
  std::array<Column, 3> curve;       ///< GNM, by dye and level.
  Column load_gain;                  ///< FM, by the share of the head that fires.
  Column kept_cooling;               ///< KSP, by the bin of a difference in heat.
  Column kept_heating;               ///< KSM
  Column gain_cooling;               ///< OSP
  Column gain_heating;               ///< OSM
  Column edge_positive;              ///< KP, for rows -5 to +5.
  Column edge_negative;              ///< KM
  Column blur;                       ///< HK, by distance.
  Column load_change;                ///< FH: two divisors, three weights.
  Column sharpening;                 ///< SHK: nine sets of eight weights.
  Column taper;                      ///< UH, by the number of rows left.
};

/// A .lut file.
struct ColorTable {
  static constexpr int side = 17;
  Bytes nodes;  ///< Blue, green and red for each node; red's index runs fastest.
};

/// A matte file: overcoat energies, in rows as wide as the head.
struct MattePattern {
  std::vector<std::uint16_t> energies;

  [[nodiscard]] int rows() const { return static_cast<int>(energies.size() / head_dots); }
  /// The pattern repeats.
  [[nodiscard]] std::span<const std::uint16_t> row(int index) const {
    return std::span(energies).subspan(index % rows() * head_dots, head_dots);
  }
};

/// Each throws OptionError, naming `file` and the place in it, for malformed or unsafe content.
HeatTable parse_heat_table(std::string_view content, std::string_view file);
ColorTable parse_color_table(std::string_view content, std::string_view file);
MattePattern parse_matte_pattern(std::string_view content, std::string_view file);

/// Throws the OptionError for a vendor file that cannot be used.
[[noreturn]] void refuse_vendor_file(std::string_view place, std::string_view problem);

}  // namespace ribbon::mitsubishi

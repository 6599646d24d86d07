#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "simulators/mitsubishi/tones.h"

namespace ribbon::simulators::d70_family {

/// The low half of a ribbon's type.
namespace ribbon_size {
inline constexpr std::uint8_t r3_5x5 = 0x1;
inline constexpr std::uint8_t r4x6 = 0x2;
inline constexpr std::uint8_t r5x7 = 0x4;
inline constexpr std::uint8_t r6x9 = 0x5;
inline constexpr std::uint8_t r6x8 = 0xF;
}  // namespace ribbon_size

struct RibbonKind {
  std::uint8_t type;
  int full_count;
  int panel_units;  ///< What a whole panel takes off the count: 2 where the printer rewinds.

  [[nodiscard]] std::uint8_t size() const { return type & 0x0F; }
};

/// A raster size and cut that the printer knows.
struct Layout {
  /// Rows that become one sheet.
  struct Piece {
    int first_row;
    int rows;
  };

  std::string_view name;
  int columns;
  int rows;
  std::uint8_t cut;
  std::vector<std::uint8_t> ribbon_sizes;
  bool half_panel;
  bool sideways;              ///< An upright sheet's width runs along the feed.
  std::vector<Piece> pieces;  ///< In the order in which they drop.

  [[nodiscard]] bool prints_on(const RibbonKind& ribbon) const;
};

struct SpeedKind {
  std::uint8_t code;
  bool prints_matte;
  const Tones* tones;
  const Tones* hg_tones = nullptr;  ///< Where the model has that grade of media.
};

/// One model of printer.
struct Machine {
  std::string_view driver_name;
  std::string_view name;
  std::string_view status_name;  ///< Six characters. Only the CP-D80DW's is known.
  std::uint8_t variant;
  std::uint8_t header_code;
  int decks;
  bool has_s_variant;
  bool knows_rewind_inhibit;
  int extra_matte_rows;
  /// It must be asked about two 4x6 as if they were a 6x8.
  bool asks_pair_as_6x8;
  std::uint8_t ribbon_brand;
  std::vector<RibbonKind> ribbons;  ///< The usual one comes first.
  std::vector<SpeedKind> speeds;
  std::vector<Layout> layouts;

  /// Null for one that it does not have.
  [[nodiscard]] const SpeedKind* speed(std::uint8_t code) const;
};

/// Null for a driver of another family.
const Machine* find_machine(std::string_view driver_name);

}  // namespace ribbon::simulators::d70_family

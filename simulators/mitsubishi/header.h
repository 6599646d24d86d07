#pragma once

#include <string>

#include "core/bytes.h"

namespace ribbon::simulators::d80 {

inline constexpr std::size_t header_length = 512;

inline int number_at(ByteView bytes, std::size_t offset) {
  return bytes[offset] * 256 + bytes[offset + 1];
}

struct RibbonKind {
  std::uint8_t type;
  int full_count;
  int panel_units;  ///< What a whole panel takes off the count.
};

inline constexpr RibbonKind ribbon_6x8{0x0F, 400, 2};
inline constexpr RibbonKind ribbon_5x7{0x04, 230, 1};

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
  RibbonKind ribbon;
  int units;
  bool sideways;              ///< An upright sheet's width runs along the feed.
  std::vector<Piece> pieces;  ///< In the order in which they drop.
};

bool size_is_listed(int columns, int rows);

/// A print header, right or wrong.
struct Header {
  explicit Header(ByteView bytes);

  int id;
  int columns;
  int rows;
  int matte_columns;
  int matte_rows;
  std::uint8_t speed;
  bool matte;
  const Layout* layout = nullptr;
  std::string defect;  ///< Why the printer rejects it. Empty if it does not.
};

}  // namespace ribbon::simulators::d80

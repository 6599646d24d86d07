#include "drivers/mitsubishi/format.h"

#include <fmt/format.h>

#include <array>

namespace ribbon::mitsubishi {
namespace {

struct RibbonRow {
  RibbonType type;
  std::string_view size;
  int roll_inches;
  double panel_inches;
};

constexpr std::array<RibbonRow, 5> ribbon_rows{{
    {RibbonType::size_3_5x5, "3.5x5", 5, 3.5},
    {RibbonType::size_5x7, "5x7", 5, 7},
    {RibbonType::size_4x6, "4x6", 6, 4},
    {RibbonType::size_6x8, "6x8", 6, 8},
    {RibbonType::size_6x9, "6x9", 6, 9},
}};

RibbonRow ribbon_row(RibbonType type) {
  for (const RibbonRow& row : ribbon_rows) {
    if (row.type == type) return row;
  }
  return {};
}

// How much of the raster may miss the paper, at each side of the roll and at each cut.
constexpr int unsafe_columns = 50;
constexpr int unsafe_rows = 30;

}  // namespace

std::string_view ribbon_size(RibbonType ribbon) { return ribbon_row(ribbon).size; }

bool Format::fits(RibbonType ribbon) const {
  const RibbonRow needed = ribbon_row(smallest_ribbon);
  const RibbonRow loaded = ribbon_row(ribbon);
  return loaded.roll_inches == needed.roll_inches && loaded.panel_inches >= needed.panel_inches;
}

std::string Format::name() const { return fmt::format("{:g}x{:g}", width_inches, length_inches); }

Medium Format::medium() const { return photo_medium(pwg_name, width_inches, length_inches); }

Canvas Format::canvas() const {
  const auto upright = [this](int along_head, int along_feed) {
    return turn == Turn::half ? PixelSize{along_head, along_feed}
                              : PixelSize{along_feed, along_head};
  };
  return centred_canvas(medium(), {dpi, dpi}, upright(columns, rows),
                        upright(columns - 2 * unsafe_columns, rows - 2 * unsafe_rows));
}

}  // namespace ribbon::mitsubishi

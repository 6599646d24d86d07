#include "drivers/mitsubishi/format.h"

#include <fmt/core.h>

#include <array>

#include "core/error.h"

namespace ribbon::mitsubishi {
namespace {

constexpr std::array<Format, 5> format_table{{
    {"na_index-4x6_4x6in", 4, 6, 1864, 1228, Turn::quarter_anticlockwise, RibbonType::size_6x8, 1},
    {"oe_square-photo_5x5in", 5, 5, 1568, 1524, Turn::quarter_anticlockwise, RibbonType::size_5x7,
     1},
    {"na_5x7_5x7in", 5, 7, 1568, 2128, Turn::half, RibbonType::size_5x7, 1},
    {"oe_square-photo_6x6in", 6, 6, 1864, 1820, Turn::half, RibbonType::size_6x8, 2},
    {"na_index-4x6-ext_6x8in", 6, 8, 1864, 2422, Turn::half, RibbonType::size_6x8, 2},
}};

// How much of the raster may miss the paper, at each side of the roll and at each cut.
constexpr int unsafe_columns = 50;
constexpr int unsafe_rows = 30;

PixelRect centred(PixelSize inner, PixelSize outer) {
  return {(outer.width - inner.width) / 2, (outer.height - inner.height) / 2, inner.width,
          inner.height};
}

}  // namespace

std::string Format::name() const { return fmt::format("{}x{}", width_inches, length_inches); }

Medium Format::medium() const {
  const Length border = millimetres(3);
  return {std::string(pwg_name),
          fmt::format("{} x {} in", width_inches, length_inches),
          inches(width_inches),
          inches(length_inches),
          {border, border, border, border}};
}

Canvas Format::canvas() const {
  const auto upright = [this](int along_head, int along_feed) {
    return turn == Turn::half ? PixelSize{along_head, along_feed}
                              : PixelSize{along_feed, along_head};
  };
  const PixelSize size = upright(columns, rows);
  return {.size = size,
          .resolution = {dpi, dpi},
          .paper = centred({width_inches * dpi, length_inches * dpi}, size),
          .safe = centred(upright(columns - 2 * unsafe_columns, rows - 2 * unsafe_rows), size)};
}

std::span<const Format> formats() { return format_table; }

const Format& format_of(const Medium& medium) {
  for (const Format& format : format_table) {
    if (format.pwg_name == medium.name) return format;
  }
  throw OptionError(
      fmt::format("The CP-D80DW has no media {}: choose 4x6, 5x5, 5x7, 6x6 or 6x8.", medium.name));
}

}  // namespace ribbon::mitsubishi

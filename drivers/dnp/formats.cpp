#include "drivers/dnp/formats.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "drivers/common/photo_media.h"

namespace ribbon::dnp {
namespace {

constexpr auto ribbon_table = std::to_array<Ribbon>({
    {150, "4x6", 150},
    {151, "4x8", 110},
    {160, "4.5x6", 150},
    {161, "4.5x8", 110},
    {200, "3.5x5", 460},
    {210, "5x7", 230},
    {300, "4x6", 400},
    {310, "6x8", 200},
    {400, "6x9", 180},
    {500, "8x10", 130},
    {510, "8x12", 110},
    {600, "A4", 110},
});

constexpr bool turned = true;
constexpr bool upright = false;
constexpr double a4_width = 210 / 25.4;
/// How much of the raster may miss the paper, at each edge.
constexpr int unsafe_dots = 50;

// clang-format off
std::vector<Format> six_inch_formats() {
  constexpr Columns six{38, 1844};
  constexpr Columns five{186, 1548};
  return {
      {"na_index-4x6_4x6in", 4, 6, 2, 1240, six, turned, {300, 310, 400}, Pairing{12, 18, {310, 400}}},
      {"oe_photo-l_3.5x5in", 3.5, 5, 1, 1088, five, turned, {200, 210}, Pairing{22, 0, {210}}},
      {"oe_square-photo_5x5in", 5, 5, 29, 1540, five, turned, {210}},
      {"na_5x7_5x7in", 5, 7, 3, 2138, five, upright, {210}},
      {"oe_photo_3.4x6in", 3.4, 6, 2, 1046, six, turned, {300, 310, 400}, {}, Offcut{1240, 34}},
      {"oe_photo_3.7x6in", 3.7, 6, 2, 1162, six, turned, {300, 310, 400}, {}, Offcut{1240, 37}},
      {"oe_photo_4.5x6in", 4.5, 6, 30, 1386, six, turned, {310, 400}, Pairing{31, 30, {400}}},
      {"oe_square-photo_6x6in", 6, 6, 27, 1836, six, turned, {310, 400}},
      {"na_index-4x6-ext_6x8in", 6, 8, 4, 2436, six, upright, {310, 400}},
      {"na_6x9_6x9in", 6, 9, 5, 2740, six, upright, {400}},
  };
}

std::vector<Format> eight_inch_formats() {
  constexpr Columns eight{56, 2448};
  constexpr Columns a4{16, 2528};
  return {
      {"na_govt-letter_8x10in", 8, 10, 6, 3036, eight, upright, {500, 510}},
      {"oe_photo_4x8in", 4, 8, 8, 1236, eight, turned, {500, 510}, Pairing{13, 30, {500, 510}}},
      {"na_index-5x8_5x8in", 5, 8, 9, 1536, eight, turned, {500, 510}, Pairing{14, 30, {500, 510}}},
      {"na_index-4x6-ext_6x8in", 6, 8, 10, 1836, eight, turned, {500, 510}, Pairing{15, 30, {510}}},
      {"oe_photo_7x8in", 7, 8, 32, 2136, eight, turned, {500, 510}},
      {"oe_square-photo_8x8in", 8, 8, 11, 2436, eight, turned, {500, 510}},
      {"oe_photo_8x9in", 8, 9, 33, 2736, eight, upright, {500, 510}},
      {"oe_photo_8x11.7in", 8, 11.7, 21, 3544, eight, upright, {510}},
      {"oe_photo-s8r_8x12in", 8, 12, 7, 3636, eight, upright, {510}},
      {"iso_a4_210x297mm", a4_width, 297 / 25.4, 41, 3544, a4, upright, {600}},
      {"iso_a5_148x210mm", 148 / 25.4, a4_width, 34, 1784, a4, turned, {600}, Pairing{35, 30, {600}}},
      {"om_photo_101.6x210mm", 4, a4_width, 36, 1236, a4, turned, {600}},
      {"om_photo_127x210mm", 5, a4_width, 37, 1536, a4, turned, {600}, Pairing{43, 30, {600}}},
      {"om_photo_152.4x210mm", 6, a4_width, 38, 1836, a4, turned, {600}},
      {"om_photo_203.2x210mm", 8, a4_width, 39, 2436, a4, turned, {600}},
      {"om_photo_210x254mm", a4_width, 10, 40, 3036, a4, upright, {600}},
  };
}

std::vector<Format> four_inch_formats() {
  constexpr Columns four{71, 1266};
  constexpr Columns wide{0, 1408};
  return {
      {"na_index-4x6_4x6in", 4, 6, 48, 1836, four, upright, {150, 151}},
      {"oe_photo_3x4in", 3, 4, 48, 936, four, turned, {150, 151}, {}, Offcut{1836, 30}},
      {"oe_square-photo_4x4in", 4, 4, 47, 1236, four, turned, {150, 151}},
      {"oe_photo_4x8in", 4, 8, 49, 2436, four, upright, {151}},
      {"oe_photo_4.5x6in", 4.5, 6, 51, 1836, wide, upright, {160, 161}},
      {"oe_photo_3x4.5in", 3, 4.5, 51, 936, wide, turned, {160, 161}, {}, Offcut{1836, 30}},
      {"oe_photo_4x4.5in", 4, 4.5, 51, 1236, wide, turned, {160, 161}, {}, Offcut{1836, 40}},
      {"oe_square-photo_4.5x4.5in", 4.5, 4.5, 50, 1386, wide, turned, {160, 161}},
      {"oe_photo_4.5x8in", 4.5, 8, 52, 2436, wide, upright, {161}},
  };
}
// clang-format on

}  // namespace

const Ribbon* find_ribbon(MediaCode code) {
  for (const Ribbon& ribbon : ribbon_table) {
    if (ribbon.code == code) return &ribbon;
  }
  return nullptr;
}

bool Format::fits(MediaCode ribbon) const {
  return std::find(ribbons.begin(), ribbons.end(), ribbon) != ribbons.end();
}

std::string Format::name() const {
  std::string label = medium().label;
  std::erase(label, ' ');
  if (label.ends_with("in")) label.resize(label.size() - 2);
  return label;
}

Medium Format::medium() const {
  Medium medium = photo_medium(pwg_name, width_inches, length_inches);
  if (pwg_name.starts_with("iso_")) {
    medium.label = pwg_name.starts_with("iso_a4") ? "A4" : "A5";
  } else if (pwg_name.ends_with("mm")) {
    medium.label = fmt::format("{:.0f} x {:.0f} mm", width_inches * 25.4, length_inches * 25.4);
  }
  return medium;
}

Canvas Format::canvas(int row_scale) const {
  const auto on_page = [&](int along_head, int along_feed) {
    return turned ? PixelSize{along_feed * row_scale, along_head}
                  : PixelSize{along_head, along_feed * row_scale};
  };
  const PixelSize dots_per_inch = on_page(dpi, dpi);
  return centred_canvas(medium(), {dots_per_inch.width, dots_per_inch.height},
                        on_page(columns.count, rows),
                        on_page(columns.count - 2 * unsafe_dots, rows - 2 * unsafe_dots));
}

std::span<const Format> formats_for_head(int dots) {
  static const std::vector<Format> four = four_inch_formats();
  static const std::vector<Format> six = six_inch_formats();
  static const std::vector<Format> eight = eight_inch_formats();
  if (dots == 1408) return four;
  return dots == 1920 ? six : eight;
}

const Pairing& strip_pairing() {
  static const Pairing pairing{4, -44, {310, 400}};
  return pairing;
}

}  // namespace ribbon::dnp

#include "drivers/mitsubishi/models.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.h"

namespace ribbon::mitsubishi {
namespace {

std::vector<ModelRow> make_model_rows() {
  using enum RibbonType;
  using enum Speed;
  constexpr Turn half = Turn::half;
  constexpr Turn quarter = Turn::quarter_anticlockwise;

  // clang-format off
  const Format d80_4x6{"na_index-4x6_4x6in", 4, 6, 1864, 1228, quarter, size_4x6, Pairing{2730, 1266, 2730}};
  const Format d70_4x6{"na_index-4x6_4x6in", 4, 6, 1864, 1228, quarter, size_4x6, Pairing{2730, 1266, 2422}};
  const Format k60_4x6{"na_index-4x6_4x6in", 4, 6, 1864, 1218, quarter, size_4x6, Pairing{2454, 1236, 2454}, Cut::halves};
  // The D70's pair is a 5x7 cut in half, so each print loses its bleed at that cut.
  const Format d70_3_5x5{"oe_photo-l_3.5x5in", 3.5, 5, 1568, 1076, quarter, size_3_5x5, Pairing{2128, 1052, 2128}};
  const Format k60_3_5x5{"oe_photo-l_3.5x5in", 3.5, 5, 1568, 1076, quarter, size_3_5x5, Pairing{2190, 1114, 2190}};
  const Format any_5x5{"oe_square-photo_5x5in", 5, 5, 1568, 1524, quarter, size_5x7};
  const Format any_5x7{"na_5x7_5x7in", 5, 7, 1568, 2128, half, size_5x7};
  const Format any_6x6{"oe_square-photo_6x6in", 6, 6, 1864, 1820, half, size_6x8};
  const Format any_6x8{"na_index-4x6-ext_6x8in", 6, 8, 1864, 2422, half, size_6x8};
  const Format any_6x8_5{"oe_photo_6x8.5in", 6, 8.5, 1864, 2564, half, size_6x9};
  const Format any_6x9{"na_6x9_6x9in", 6, 9, 1864, 2730, half, size_6x9};
  // clang-format on
  constexpr MatteLevels d80_matte{43864, 27682, 10346};
  constexpr MatteLevels k60_matte{40192, 25856, 10496};

  const ModelRow d80{
      .driver_name = "mitsubishi_cp-d80dw",
      .make = "Mitsubishi",
      .name = "CP-D80DW",
      .device_id = "MFG:MITSUBISHI;CMD:MEL;MDL:CPD80D;CLS:PRINTER;",
      .header_code = 0x01,
      .rewinds = true,
      .takes_rewind_inhibit = true,
      .formats = {d80_4x6, any_5x5, any_5x7, any_6x6, any_6x8},
      .ribbons = {size_5x7, size_6x8},
      .gloss_speeds = {fine, super_fine, ultra_fine},
      .matte_speeds = {super_fine, super_fine, ultra_fine},
      .speeds = {{fine, "CPD80N01.cpc", &d80_fine},
                 {super_fine, "CPD80S01.cpc", &d80_super_fine},
                 {ultra_fine, "CPD80U01.cpc", &d80_ultra_fine}},
      .color_table_file = "CPD80L01.lut",
      .extra_matte_rows = 12,
      .matte_levels = d80_matte,
      .matte_file = "D80MAT01.raw",
  };
  const ModelRow d70{
      .driver_name = "mitsubishi_cp-d70dw",
      .make = "Mitsubishi",
      .name = "CP-D70DW",
      .device_id = "MFG:MITSUBISHI;CMD:MEL;MDL:CP60D70D707D;CLS:PRINTER;",
      .header_code = 0x01,
      .s_variant_header_code = 0x00,
      .rewinds = false,
      .takes_rewind_inhibit = false,
      .formats = {d70_4x6, d70_3_5x5, any_5x7, any_6x6, any_6x8, any_6x8_5, any_6x9},
      .ribbons = {size_3_5x5, size_4x6, size_5x7, size_6x8, size_6x9},
      .gloss_speeds = {fine, super_fine, ultra_fine},
      .matte_speeds = {super_fine, super_fine, super_fine},
      .speeds = {{fine, "CPD70N01.cpc", &d80_fine},
                 {super_fine, "CPD70S01.cpc", &d80_super_fine},
                 {ultra_fine, "CPD70U01.cpc", &d80_ultra_fine}},
      .color_table_file = "CPD70L01.lut",
      .extra_matte_rows = 12,
      .matte_levels = d80_matte,
      .matte_file = "D70MAT01.raw",
  };
  ModelRow d707 = d70;
  d707.driver_name = "mitsubishi_cp-d707dw";
  d707.name = "CP-D707DW";
  d707.decks = 2;
  const ModelRow k60{
      .driver_name = "mitsubishi_cp-k60dw-s",
      .make = "Mitsubishi",
      .name = "CP-K60DW-S",
      .header_code = 0x00,
      .rewinds = true,
      .takes_rewind_inhibit = true,
      .formats = {k60_4x6, k60_3_5x5, any_5x7, any_6x6, any_6x8},
      .ribbons = {size_5x7, size_6x8},
      .gloss_speeds = {fine, fine, ultra_fine},
      .matte_speeds = {ultra_fine, ultra_fine, ultra_fine},
      .speeds = {{fine, "CPS60T01.cpc", &k60_fine},
                 {ultra_fine, "CPS60T03.cpc", &k60_ultra_fine},
                 {fine, "CPS60H01.cpc", &k60_hg_fine, true},
                 {ultra_fine, "CPS60H03.cpc", &k60_hg_ultra_fine, true}},
      .color_table_file = "CPS60L01.lut",
      .extra_matte_rows = 0,
      .matte_levels = k60_matte,
      .matte_file = "S60MAT02.raw",
  };
  const ModelRow kodak{
      .driver_name = "kodak_305",
      .make = "Kodak",
      .name = "305",
      .device_id = "MFG:KODAK;CMD:KODAK305;MDL:305 Photo Printer;CLS:PRINTER;",
      .header_code = 0x90,
      .rewinds = true,
      .takes_rewind_inhibit = true,
      .formats = {k60_4x6, k60_3_5x5, any_5x5, any_5x7, any_6x6, any_6x8},
      .ribbons = {size_5x7, size_6x8},
      .gloss_speeds = {fine, fine, ultra_fine},
      .matte_speeds = {ultra_fine, ultra_fine, ultra_fine},
      .speeds = {{fine, "EK305T01.cpc", &kodak_fine},
                 {ultra_fine, "EK305T03.cpc", &kodak_ultra_fine}},
      .color_table_file = "EK305L01.lut",
      .extra_matte_rows = 0,
      .matte_levels = k60_matte,
      .matte_file = "EK305MAT.raw",
  };
  const ModelRow ask{
      .driver_name = "fujifilm_ask-300",
      .make = "Fujifilm",
      .name = "ASK-300",
      .device_id = "",  // Its ID, "ASK Printer", would match other models too.
      .header_code = 0x80,
      .rewinds = false,
      .takes_rewind_inhibit = true,
      .formats = {d70_4x6, d70_3_5x5, any_5x7, any_6x8, any_6x9},
      .ribbons = {size_3_5x5, size_4x6, size_5x7, size_6x8, size_6x9},
      .gloss_speeds = {fine, fine, super_fine},
      .matte_speeds = {super_fine, super_fine, super_fine},
      .speeds = {{fine, "ASK300T1.cpc", &ask_fine}, {super_fine, "ASK300T3.cpc", &ask_super_fine}},
      .extra_matte_rows = 12,
      .matte_levels = d80_matte,
      .matte_file = "ASK300M2.raw",
  };
  return {d80, d70, d707, k60, kodak, ask};
}

}  // namespace

std::span<const ModelRow> model_rows() {
  static const std::vector<ModelRow> rows = make_model_rows();
  return rows;
}

const Format& ModelRow::format_of(const Medium& medium) const {
  std::string sizes;
  for (const Format& format : formats) {
    if (medium.strip ? format.makes_strips() : format.pwg_name == medium.name) return format;
    sizes += format.name() + ", ";
  }
  throw OptionError(
      fmt::format("The {} {} has no media {}: choose {}or 2x6.", make, name, medium.name, sizes));
}

bool ModelRow::takes(RibbonType ribbon) const {
  return std::find(ribbons.begin(), ribbons.end(), ribbon) != ribbons.end();
}

int ModelRow::units_per_panel(RibbonType ribbon) const {
  const auto pairs = [ribbon](const Format& format) { return format.pairs_on(ribbon); };
  return rewinds && std::any_of(formats.begin(), formats.end(), pairs) ? 2 : 1;
}

const SpeedRow& ModelRow::speed_row(Speed speed, bool hg_media) const {
  const SpeedRow* chosen = &speeds.front();
  for (const SpeedRow& row : speeds) {
    if (row.speed == speed && (hg_media || !row.hg_media)) chosen = &row;
  }
  return *chosen;
}

}  // namespace ribbon::mitsubishi

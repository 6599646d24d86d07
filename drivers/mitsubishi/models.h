#pragma once

#include <span>

#include "core/model.h"
#include "drivers/mitsubishi/head_figures.h"
#include "drivers/mitsubishi/matte.h"

namespace ribbon::mitsubishi {

inline constexpr std::string_view family_name = "mitsubishi";

/// Where the energies for one speed come from.
struct SpeedRow {
  Speed speed;
  std::string_view vendor_file;
  const HeadFigures* built_in;
  bool hg_media = false;
};

/// One printer of the family.
struct ModelRow {
  std::string_view driver_name;
  std::string_view make;
  std::string_view name;
  std::string_view device_id;
  int decks = 1;

  std::uint8_t header_code;
  std::optional<std::uint8_t> s_variant_header_code;
  /// It winds the ribbon back to use a panel's other half, and counts half panels.
  bool rewinds;
  bool takes_rewind_inhibit;

  std::vector<Format> formats;  ///< The default comes first.
  std::vector<RibbonType> ribbons;

  /// By Quality: draft, normal and high.
  std::array<Speed, 3> gloss_speeds;
  std::array<Speed, 3> matte_speeds;
  std::vector<SpeedRow> speeds;
  std::string_view color_table_file;  ///< Empty if the vendor has none.

  int extra_matte_rows;
  MatteLevels matte_levels;
  std::string_view matte_file;

  /// Throws OptionError for a size that the printer does not have.
  [[nodiscard]] const Format& format_of(const Medium& medium) const;
  [[nodiscard]] bool takes(RibbonType ribbon) const;
  [[nodiscard]] bool prints(const Format& format, RibbonType ribbon) const {
    return takes(ribbon) && format.fits(ribbon);
  }
  /// What a whole panel takes off the printer's count.
  [[nodiscard]] int units_per_panel(RibbonType ribbon) const;
  [[nodiscard]] const SpeedRow& speed_row(Speed speed, bool hg_media) const;
};

std::span<const ModelRow> model_rows();

}  // namespace ribbon::mitsubishi

#pragma once

#include "drivers/mitsubishi/vendor_tables.h"

namespace ribbon::mitsubishi {

/// A fit to the energies that the vendor's processing gives to flat areas.
struct ToneCurve {
  float white;
  float black;
  float toe;  ///< The steep rise next to white.
  float bow;  ///< The sag of the mid-tones.
  /// Ripples of two and three half waves, for the curves that the rest fits poorly.
  float two_waves = 0;
  float three_waves = 0;
};

/// A fit to what the vendor's processing does at a step in the picture.
struct EdgeResponse {
  /// For the rows from five before a dot to five after it, where the dot is the darker.
  std::array<float, 11> darker{};
  std::array<float, 11> lighter{};
  float idle_head_cut = 0;  ///< The share of its energy that a dot loses when no other fires.
  float load_jump = 0;      ///< The boost for a row whose mean has risen by 100 bins in three rows.
};

/// The built-in stand-in for one .cpc file.
struct HeadFigures {
  std::array<ToneCurve, 3> curves;
  float kept;  ///< The share of the stored heat that is left after a row.
  float gain;  ///< The share of (wanted - stored) heat that is added.
  EdgeResponse edges;

  [[nodiscard]] HeatTable table() const;
};

/// The CP-D70DW and CP-D707DW have the CP-D80DW's figures.
extern const HeadFigures d80_fine, d80_super_fine, d80_ultra_fine;
extern const HeadFigures k60_fine, k60_ultra_fine, k60_hg_fine, k60_hg_ultra_fine;
extern const HeadFigures kodak_fine, kodak_ultra_fine;
extern const HeadFigures ask_fine, ask_super_fine;

}  // namespace ribbon::mitsubishi

#pragma once

#include "drivers/mitsubishi/energy.h"
#include "drivers/mitsubishi/vendor_tables.h"

namespace ribbon::mitsubishi {

inline constexpr int sharpening_sets = 9;

/// The raster through the vendor's full model of the head, held below overdrive whatever the table
/// says. `sharpening` is 0 for none, or one more than the number of a set.
void vendor_energies(Raster& raster, const HeatTable& table, Dye dye, int sharpening,
                     const EnergySink& sink);

Image through_color_table(const Image& picture, const ColorTable& table);

}  // namespace ribbon::mitsubishi

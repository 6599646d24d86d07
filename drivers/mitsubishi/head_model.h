#pragma once

#include "drivers/mitsubishi/energy.h"
#include "drivers/mitsubishi/raster.h"
#include "drivers/mitsubishi/vendor_tables.h"

namespace ribbon::mitsubishi {

/// The raster through the model of the head, held below overdrive whatever the table says.
/// `sharpening` is 0 for none, or one more than the number of a set.
void head_energies(Raster& raster, const HeatTable& table, Dye dye, int sharpening,
                   const EnergySink& sink);

}  // namespace ribbon::mitsubishi

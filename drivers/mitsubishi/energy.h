#pragma once

#include <functional>

#include "drivers/mitsubishi/raster.h"

namespace ribbon::mitsubishi {

/// Takes one row of heater energies. They are not colours: white is near 4,000, black near 39,000.
using EnergySink = std::function<void(std::span<const std::uint16_t>)>;

/// The head is overdriven when a square of this many dots a side averages more than this energy.
inline constexpr int overdrive_block = 32;
inline constexpr int overdrive_energy = 50000;
/// The most that a dot is given row after row.
inline constexpr int sustained_energy = 48000;

/// The raster through the built-in tone curve and heat term.
void built_in_energies(Raster& raster, Speed speed, Dye dye, const EnergySink& sink);

}  // namespace ribbon::mitsubishi

#pragma once

#include <cstdint>
#include <functional>
#include <span>

namespace ribbon::mitsubishi {

/// Takes one row of heater energies. They are not colours: white is near 4,000, black near 39,000.
using EnergySink = std::function<void(std::span<const std::uint16_t>)>;

/// The head is overdriven when a square of this many dots a side averages more than this energy.
inline constexpr int overdrive_block = 32;
inline constexpr int overdrive_energy = 50000;
/// The most that a dot is given row after row.
inline constexpr int sustained_energy = 48000;

}  // namespace ribbon::mitsubishi

#pragma once

#include <cstdint>

#include "drivers/common/fault.h"

namespace ribbon::mitsubishi {

/// The one error that asks nothing of a person: its remedy is to send the print again.
inline constexpr std::uint8_t power_was_lost = 0x0C;

/// What an error code means and what to do. `remedy` is used for a code that is not documented.
Fault explain_error(std::uint8_t code, std::uint8_t remedy);

}  // namespace ribbon::mitsubishi

#pragma once

#include <cstdint>
#include <string_view>

#include "core/option.h"

namespace ribbon::simulators::d70_family {

/// The three error bytes of a status.
struct ErrorState {
  std::uint8_t code = 0;
  std::uint8_t kind = 0;
  std::uint8_t remedy = 0;
};

inline constexpr std::uint8_t ribbon_count_zero = 0x05;
inline constexpr std::uint8_t ribbon_ended = 0x09;
inline constexpr std::uint8_t open_while_idle = 0x0A;
inline constexpr std::uint8_t opened_in_mid_print = 0x0B;
inline constexpr std::uint8_t power_cut = 0x0C;

ErrorState error_with_code(std::uint8_t code);
/// The error that a fault raises, which may depend on whether it strikes in mid-print.
ErrorState error_for_fault(std::string_view fault, bool printing);
/// The faults that raise an error.
std::vector<Choice> error_faults();

}  // namespace ribbon::simulators::d70_family

#pragma once

// The largest documents of the formats that are held in memory whole.

#include <cstdint>

#include "core/bytes.h"

namespace ribbon::document {

inline constexpr std::uint64_t largest_text_file = 16 * mebibyte;
/// Days of printing on a dot-matrix printer.
inline constexpr std::uint64_t largest_raw_job = 64 * mebibyte;

}  // namespace ribbon::document

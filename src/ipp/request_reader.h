#pragma once

#include <cups/ipp.h>

#include <functional>

#include "core/bytes.h"

namespace ribbon::ipp {

/// What a request's attributes may hold. Clients send a few kilobytes, and nest three deep.
inline constexpr std::size_t most_attribute_bytes = 256 << 10;
inline constexpr int most_attribute_values = 10'000;
inline constexpr int deepest_collection = 16;

enum class Reception { whole, too_large, malformed };

/// Fills the buffer, or returns false.
using ExactReader = std::function<bool(std::span<std::uint8_t>)>;

/// Reads a request up to its document. libcups alone would take any amount, and recurse to any
/// depth. Past a limit nothing more is read, and `request` gets only its version, operation and ID,
/// and the attributes that any request must have.
[[nodiscard]] Reception read_request(const ExactReader& read, ipp_t* request);

}  // namespace ribbon::ipp

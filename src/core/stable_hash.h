#pragma once

#include <cstdint>

namespace ribbon {

/// The 64-bit FNV-1a hash of a range of bytes or characters. Use it for whatever is stored:
/// std::hash differs between 32-bit and 64-bit machines, and may differ between builds.
template <typename Range>
constexpr std::uint64_t stable_hash(const Range& bytes) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const auto byte : bytes) hash = (hash ^ static_cast<std::uint8_t>(byte)) * 0x100000001B3;
  return hash;
}

}  // namespace ribbon

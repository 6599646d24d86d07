#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace ribbon {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;
using ByteSink = std::function<void(ByteView)>;

inline constexpr std::uint64_t mebibyte = 1 << 20;

}  // namespace ribbon

#pragma once

#include <cstdint>
#include <filesystem>

#include "core/bytes.h"

namespace ribbon::renderer {

/// What this computer, and the cgroup that this process is in, can spare for renderers.
struct Machine {
  std::uint64_t memory = 0;  ///< In bytes, for all of them together.
  double slowness = 1;       ///< How many times longer than a desktop computer it takes.
  double core_share = 1;     ///< Below 1 where a quota allows less than one whole core.
};

/// Reads /proc and /sys under `root`.
[[nodiscard]] Machine measure_machine(const std::filesystem::path& root = "/");

}  // namespace ribbon::renderer

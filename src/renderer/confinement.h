#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <vector>

#include "renderer/protections.h"

// What a renderer does to itself before it opens a document. A step that the kernel or an emulator
// does not offer is left out.
namespace ribbon::renderer {

/// Limits its memory, makes it the first to go when the machine runs out, and takes away the
/// network, other processes, the writing of files, and the reading of any but the system's and
/// `readable`. Call it before any thread is started.
Protections confine(std::uint64_t memory_bytes, const std::vector<std::filesystem::path>& readable);

/// False in a build with sanitizers, and where the kernel or an emulator has no seccomp.
[[nodiscard]] bool confines_fully();

/// Has the kernel end it after this much more work.
void allow_processor_time(std::chrono::seconds time);

}  // namespace ribbon::renderer

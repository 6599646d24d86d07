#pragma once

#include <chrono>
#include <cstdint>

// What a renderer does to itself before it opens a document. A step that the kernel or an emulator
// does not offer is left out.
namespace ribbon::renderer {

/// Limits its memory, makes it the first to go when the machine runs out, and takes away the
/// network, other processes and the writing of files. Call it before any thread is started.
void confine(std::uint64_t memory_bytes);

/// False in a build with sanitizers, and where the kernel or an emulator has no seccomp.
[[nodiscard]] bool confines_fully();

/// Has the kernel end it after this much more work.
void allow_processor_time(std::chrono::seconds time);

}  // namespace ribbon::renderer

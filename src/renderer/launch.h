#pragma once

#include <filesystem>
#include <memory>

#include "renderer/child.h"
#include "renderer/messages.h"
#include "renderer/programs.h"
#include "renderer/protections.h"
#include "renderer/unavailable.h"

namespace ribbon::renderer {

/// The files that a renderer may read for this subject, besides the system's (see landlock.h).
[[nodiscard]] std::vector<std::filesystem::path> files_of(const Subject& subject);

/// A renderer that has loaded its libraries and confined itself, and has seen no document yet.
struct Launched {
  std::unique_ptr<Child> child;
  Protections protections;
};

/// Throws Unavailable, ShortageError or Interrupted.
[[nodiscard]] Launched launch(const Program& program, std::uint64_t memory,
                              const std::vector<std::filesystem::path>& files,
                              const std::stop_token& stop);

/// For a renderer that the loader gave up on, or that crashed before it had a document.
[[nodiscard]] Unavailable broken_installation(const Program& program, std::string_view detail);

/// What a renderer gets when this process starts it. Throws as launch() does.
[[nodiscard]] Protections probe_protections();
/// Starts each of the renderers, and says what is wrong with those that do not start.
[[nodiscard]] std::vector<std::string> installation_faults();

}  // namespace ribbon::renderer

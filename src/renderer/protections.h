#pragma once

namespace ribbon::renderer {

/// Which parts of its confinement a renderer got. A kernel, a container or a build with sanitizers
/// may lack any of them.
struct Protections {
  bool memory_limit = false;
  bool seccomp = false;   ///< No network, no other process and no writing.
  bool landlock = false;  ///< No reading, but of its document, fonts and libraries.
};

}  // namespace ribbon::renderer

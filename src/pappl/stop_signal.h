#pragma once

#include <pappl/pappl.h>

#include <thread>

namespace ribbon::pappl {

/// Turns SIGTERM and SIGINT into the end of papplSystemRun(). Work-around, for PAPPL 1.3 and 1.4:
/// their main loop can sleep for 30 seconds on a shutdown that comes just before it waits.
class StopSignal {
 public:
  /// Call it before any thread starts.
  static void reserve();

  /// Create it on the thread that runs the system.
  explicit StopSignal(pappl_system_t* system);
  ~StopSignal();

 private:
  std::jthread listener_;
};

}  // namespace ribbon::pappl

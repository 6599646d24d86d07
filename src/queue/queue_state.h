#pragma once

#include "album/usage.h"
#include "queue/config.h"
#include "queue/counts.h"
#include "queue/settings.h"

namespace ribbon::queue {

/// What is true of a queue as a whole. QueueCore changes it, and the other parts only read it.
struct QueueState {
  const Driver& driver;
  const std::filesystem::path state_directory;
  Config config;
  Counts counts;
  /// Why progress cannot be stored, or empty.
  std::string disk_trouble;
  /// Sheets that their job has counted, and that the printer is about to add to `counts`.
  int sheets_being_counted = 0;
  album::Usage album;
  /// The queue has been deleted, or the server is stopping.
  bool closed = false;

  [[nodiscard]] Settings settings() const { return {driver, config.settings, state_directory}; }
};

}  // namespace ribbon::queue

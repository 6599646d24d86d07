#pragma once

#include "queue/settings.h"
#include "queue/snapshot.h"

namespace ribbon::queue {

/// What the owner should hear of an event's sheets and of the album, though printing goes on.
[[nodiscard]] std::vector<Warning> warnings_of(const Snapshot& queue, const Settings& settings);
/// Whether `now` has a kind of warning that `before` lacks.
[[nodiscard]] bool has_new_warning(const Snapshot& now, const Snapshot& before);

}  // namespace ribbon::queue

#pragma once

#include "queue/queue.h"

namespace ribbon::queue {

/// How the queue stands, in a sentence or two for a person.
std::string describe(const Snapshot& queue);
/// How one of its jobs stands, likewise.
std::string describe(const Job& job, const Snapshot& queue);

}  // namespace ribbon::queue

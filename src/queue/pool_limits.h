#pragma once

// A pool's limits for guests hold on its members' own queues too. These functions take the locks
// of the queues concerned, one at a time, so none may be held.

#include "queue/queue_core.h"

namespace ribbon::queue {

/// Tells the pool and its members, old and new, of each other.
void link_pool(const std::shared_ptr<QueueCore>& pool,
               const std::vector<std::shared_ptr<QueueCore>>& members);

/// The queue's settings, with a pool's limit for guests wherever that is stricter.
Settings settings_for_guests(const QueueCore& queue);
/// The name of a pool that limits guests on this queue, and takes their jobs itself. Empty if none.
std::string pool_for_guests(const QueueCore& queue);
GuestTerms terms_for(const QueueCore& queue, const JobRequest& request);
/// Hold it from terms_for() until the job is stored, or a guest could spend the same sheets on two
/// of a pool's queues at once. It locks nothing unless a pool limits this sender's sheets.
std::unique_lock<std::mutex> lock_pool_allowances(const QueueCore& queue, bool guest);

}  // namespace ribbon::queue

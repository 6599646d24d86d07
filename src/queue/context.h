#pragma once

#include <filesystem>
#include <mutex>

#include "core/clock.h"
#include "core/log.h"
#include "queue/queue_limits.h"
#include "storage/spool.h"

namespace ribbon::queue {

class EventLog;

/// What all queues share.
struct Context {
  std::filesystem::path state_directory;
  Limits limits;
  Log log;
  storage::Spool& spool;
  EventLog& events;
  Clock& clock = real_clock();
  /// See lock_pool_allowances().
  mutable std::mutex pool_allowances_mutex;
};

}  // namespace ribbon::queue

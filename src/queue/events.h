#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>

#include "core/clock.h"
#include "queue/job.h"
#include "queue/snapshot.h"

namespace ribbon::queue {

struct Event {
  enum class Kind {
    job_created,
    job_state_changed,  ///< To any state but a finished one.
    job_progress,
    job_completed,  ///< Or cancelled, or aborted.
    printer_state_changed,
    printer_config_changed,
    printer_media_changed,
    queue_added,
    queue_removed,
    printer_blocked,  ///< Again if the reasons change meanwhile.
    printer_ran_low,
    printer_recovered,
    warning_raised,  ///< Snapshot::warnings has a new one.
  };

  Kind kind = Kind::job_created;
  /// The queue just afterwards. Never null. Its settings may hold a secret, in `alert-url`.
  std::shared_ptr<const Snapshot> queue;
  /// For the four kinds about a job, without its place in line. Otherwise null.
  std::shared_ptr<const Job> job;
  std::uint64_t sequence = 0;  ///< From 1, without gaps, in each run of the server.
  std::time_t date = 0;
  TimePoint time;
};

/// The latest events of all queues. Any thread may use it.
class EventLog {
 public:
  explicit EventLog(std::size_t capacity = 512, const Clock& clock = real_clock())
      : capacity_(capacity), clock_(clock) {}

  /// Gives the event its number and its time. It never waits for a reader.
  void add(Event event);
  /// The number of the latest event, or 0.
  [[nodiscard]] std::uint64_t latest() const;
  /// The events after number `sequence` that are still kept, oldest first. If there is none, waits
  /// up to `timeout` for one.
  [[nodiscard]] std::vector<Event> after(std::uint64_t sequence, Duration timeout = {},
                                         const std::stop_token& stop = {}) const;

 private:
  const std::size_t capacity_;
  const Clock& clock_;
  mutable std::mutex mutex_;
  mutable std::condition_variable_any added_;
  std::deque<Event> events_;
  std::uint64_t latest_ = 0;
};

}  // namespace ribbon::queue

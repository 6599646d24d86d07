#pragma once

#include <optional>

#include "core/refusal.h"
#include "queue/jobs/job_table.h"
#include "queue/queue_state.h"

// `event-sheets`: the package that was sold.
namespace ribbon::queue {

class EventLimitReached : public Refusal {
 public:
  EventLimitReached(const std::string& message, int left)
      : Refusal(Cause::forbidden, message), left_(left) {}
  /// The sheets that guests may still send.
  [[nodiscard]] int left() const { return left_; }

 private:
  int left_;
};

/// What guests may still send: the limit, less the trip counter and what waits to print, but for
/// the job `except`. Nothing if there is no limit.
[[nodiscard]] std::optional<int> event_sheets_left(const QueueState& state, const JobTable& jobs,
                                                   int except = 0);
/// Throws EventLimitReached if a guest's job would pass the limit.
void check_event_limit(const Job& job, const QueueState& state, const JobTable& jobs);

}  // namespace ribbon::queue

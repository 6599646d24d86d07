#include "queue/event/event_limit.h"

#include <fmt/format.h>

#include <algorithm>

namespace ribbon::queue {

std::optional<int> event_sheets_left(const QueueState& state, const JobTable& jobs, int except) {
  const int limit = state.settings().number("event-sheets");
  if (limit == 0) return std::nullopt;
  std::int64_t left = limit - state.counts.trip_sheets - state.sheets_being_counted;
  for (const auto& [id, job] : jobs.all()) {
    if (id != except && !job.is_finished()) left -= job.least_sheets() - job.sheets_done;
  }
  return static_cast<int>(std::max<std::int64_t>(left, 0));
}

void check_event_limit(const Job& job, const QueueState& state, const JobTable& jobs) {
  const std::optional<int> left = event_sheets_left(state, jobs, job.id);
  if (!job.guest || !left || job.least_sheets() <= *left) return;
  throw EventLimitReached(
      *left == 0
          ? "All the prints for this event have been used."
          : fmt::format("This job has {} sheets, but the event has only {} left: print fewer.",
                        job.least_sheets(), *left),
      *left);
}

}  // namespace ribbon::queue

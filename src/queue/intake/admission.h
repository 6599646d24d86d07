#pragma once

#include "queue/jobs/job_table.h"
#include "queue/queue_state.h"

namespace ribbon::queue {

/// Decides whether a queue takes a job, and on what terms. It owns nothing and changes nothing.
class Admission {
 public:
  Admission(const QueueState& state, const JobTable& jobs, const Limits& limits)
      : state_(state), jobs_(jobs), limits_(limits) {}

  /// Throws Refusal if the queue takes no more jobs.
  void check_room() const;
  /// The job that the request would become, with the next ID and no documents. `sheets` is 0 unless
  /// they have been counted. Throws as the two checks do.
  [[nodiscard]] Job new_job(const CheckedJob& checked, int sheets = 0) const;
  /// Throws SheetLimitReached if the job takes its guest past `guest-sheets`.
  void check_allowance(const Job& job) const;
  /// Whether a finished job must be remembered, because it still counts against its guest.
  [[nodiscard]] bool still_counts(const Job& job) const;

 private:
  const QueueState& state_;
  const JobTable& jobs_;
  const Limits& limits_;
};

}  // namespace ribbon::queue

#pragma once

#include "queue/intake/allowance.h"
#include "queue/jobs/job_table.h"
#include "queue/queue_state.h"

namespace ribbon::queue {

/// One `guest-sheets` limit: the queue's own, or a pool's.
struct Allowance {
  int limit = 0;
  /// What the guest has had of it on other queues.
  std::vector<Spending> spent_elsewhere;
};

/// What holds for one guest on a queue, by its own settings and by those of its pools.
struct GuestTerms {
  bool approval = false;
  std::vector<Allowance> allowances;
};

/// Decides whether a queue takes a job, and on what terms. It owns nothing and changes nothing.
class Admission {
 public:
  Admission(const QueueState& state, const JobTable& jobs, const Limits& limits)
      : state_(state), jobs_(jobs), limits_(limits) {}

  /// Throws Refusal if the queue takes no more jobs from this sender.
  void check_room(const JobRequest& request) const;
  /// The job that the request would become, with the next ID and no documents. Throws as
  /// check_room() does.
  [[nodiscard]] Job new_job(const CheckedJob& checked, const GuestTerms& terms) const;
  /// Throws SheetLimitReached if the job takes its guest past `guest-sheets`, and Refusal if past
  /// the guest's share of the spool.
  void check_allowance(const Job& job, const GuestTerms& terms) const;
  /// How many more sheets the guest may send now. Nothing if there is no limit.
  [[nodiscard]] std::optional<int> sheets_allowed(const Sender& guest,
                                                  const GuestTerms& terms) const;
  /// The guest's jobs on this queue, but for the job `except`.
  [[nodiscard]] std::vector<Spending> spending_of(const Sender& guest, int except = 0) const;
  /// Whether a finished job must be remembered, because it still counts against its guest.
  [[nodiscard]] bool still_counts(const Job& job) const;

 private:
  void check_room_for_owner() const;
  void check_room_for_guest(const Sender& guest) const;
  void check_spool_share(const Job& job) const;
  [[nodiscard]] std::vector<Spending> spending_against(const Allowance& allowance,
                                                       const Sender& guest, int except) const;

  const QueueState& state_;
  const JobTable& jobs_;
  const Limits& limits_;
};

}  // namespace ribbon::queue

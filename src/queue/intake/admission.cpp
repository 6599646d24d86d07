#include "queue/intake/admission.h"

#include <fmt/format.h>

#include "core/plain_text.h"
#include "core/stable_hash.h"
#include "queue/intake/allowance.h"

namespace ribbon::queue {

void Admission::check_room() const {
  if (state_.closed || !state_.config.accepting)
    throw Refusal(Refusal::Cause::not_accepting, "The printer is not accepting jobs.");
  if (jobs_.unfinished() >= limits_.waiting_jobs) {
    throw Refusal(
        Refusal::Cause::too_many,
        fmt::format("{} jobs are waiting, which is the limit: try again when some have printed.",
                    jobs_.unfinished()));
  }
}

Job Admission::new_job(const CheckedJob& checked, int sheets) const {
  check_room();
  const JobRequest& request = checked.request;
  Job job;
  job.id = jobs_.next_id();
  job.uuid = random_uuid();
  job.key = stable_hash(job.uuid);
  job.name = plain_text(request.name.empty() ? "Untitled" : request.name);
  job.sender = {plain_text(request.sender.user), request.sender.address};
  job.guest = request.guest;
  job.options = checked.options;
  job.chosen = checked.chosen;
  job.media_assumed = checked.media_assumed;
  job.note = plain_text(request.note, 600);
  job.sheets = sheets;
  jobs_.set_hold_time(job, request.hold_until);
  job.hold = request.hold_until == 0 ? request.hold : job.hold_until != 0;
  if (request.guest && state_.settings().get("guest-approval") == "true") {
    job.owner_hold = OwnerHold::approval;
  } else if (state_.config.hold_new_jobs) {
    job.owner_hold = OwnerHold::new_jobs;
  }
  job.created = std::time(nullptr);
  job.came = jobs_.now();
  check_allowance(job);
  return job;
}

void Admission::check_allowance(const Job& job) const {
  const int limit = state_.settings().number("guest-sheets");
  if (!job.guest || limit == 0) return;
  std::vector<Spending> spent;
  for (const auto& [id, other] : jobs_.all()) {
    if (id == job.id || !other.guest || other.sender.address != job.sender.address) continue;
    spent.push_back({other.came, other.is_finished() ? other.sheets_done : other.least_sheets()});
  }
  check_guest_sheets(limit, std::move(spent), job.least_sheets(), jobs_.now());
}

/// Or a guest could push their own sheets out of the history, with jobs that they cancel.
bool Admission::still_counts(const Job& job) const {
  return job.guest && job.sheets_done > 0 && job.came + allowance_period > jobs_.now() &&
         state_.settings().number("guest-sheets") > 0;
}

}  // namespace ribbon::queue

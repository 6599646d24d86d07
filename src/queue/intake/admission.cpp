#include "queue/intake/admission.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/plain_text.h"
#include "core/stable_hash.h"
#include "queue/event/event_limit.h"

namespace ribbon::queue {

namespace {

Refusal queue_is_full(int waiting) {
  return {Refusal::Cause::too_many,
          fmt::format("{} jobs are waiting, which is the limit: try again when some have printed.",
                      waiting)};
}

/// A share of the limit on waiting jobs, which is never none.
int share_of(const Limits& limits, int parts) { return std::max(limits.waiting_jobs / parts, 1); }

}  // namespace

void Admission::check_room(const JobRequest& request) const {
  if (state_.closed || !state_.config.accepting)
    throw Refusal(Refusal::Cause::not_accepting, "The printer is not accepting jobs.");
  if (request.guest) return check_room_for_guest(request.sender);
  check_room_for_owner();
}

/// However many jobs guests have sent, the owner can have a tenth of the limit.
void Admission::check_room_for_owner() const {
  if (jobs_.unfinished() < limits_.waiting_jobs) return;
  const auto own = std::ranges::count_if(jobs_.all(), [](const auto& entry) {
    return !entry.second.is_finished() && !entry.second.guest;
  });
  if (own >= share_of(limits_, 10)) throw queue_is_full(jobs_.unfinished());
}

/// A guest has a quarter of the limit. On a printer of forms the guest is as a rule the office's
/// own system, and may send a whole run; but only a quarter of it counts against other guests.
void Admission::check_room_for_guest(const Sender& guest) const {
  const int share = share_of(limits_, 4);
  int own = 0;
  int own_held = 0;
  std::map<std::string, int> by_device;
  int of_others = 0;
  for (const auto& [id, job] : jobs_.all()) {
    if (job.is_finished()) continue;
    if (job.guest && job.sender.is_same_device(guest)) {
      ++own;
      if (job.hold || job.owner_hold == OwnerHold::approval || job.state == JobState::incoming)
        ++own_held;
    } else if (!job.guest || ++by_device[job.sender.device()] <= share) {
      ++of_others;
    }
  }
  if (const int counted = state_.driver.model().photo ? own : own_held; counted >= share) {
    throw Refusal(Refusal::Cause::too_many,
                  fmt::format("You have {} jobs waiting, which is one guest's share of the queue: "
                              "cancel some, or try again when some have printed.",
                              counted));
  }
  if (own + of_others >= limits_.waiting_jobs) throw queue_is_full(jobs_.unfinished());
}

Job Admission::new_job(const CheckedJob& checked, const GuestTerms& terms) const {
  const JobRequest& request = checked.request;
  check_room(request);
  Job job;
  job.id = jobs_.next_id();
  job.uuid = random_uuid();
  job.key = stable_hash(job.uuid);
  job.name = plain_text(request.name.empty() ? "Untitled" : request.name);
  job.sender = request.sender;
  job.sender.user = plain_text(request.sender.user);
  job.guest = request.guest;
  job.options = checked.options;
  job.chosen = checked.chosen;
  job.media_assumed = checked.media_assumed;
  job.note = plain_text(request.note, 600);
  job.limited = !terms.allowances.empty();
  jobs_.set_hold_time(job, request.hold_until);
  job.hold = request.hold_until == 0 ? request.hold : job.hold_until != 0;
  if (terms.approval) {
    job.owner_hold = OwnerHold::approval;
  } else if (state_.config.hold_new_jobs) {
    job.owner_hold = OwnerHold::new_jobs;
  }
  job.created = std::time(nullptr);
  job.came = jobs_.now();
  return job;
}

void Admission::check_allowance(const Job& job, const GuestTerms& terms) const {
  if (!job.guest) return;
  check_event_limit(job, state_, jobs_);
  check_spool_share(job);
  // The refusal is to name the limit that leaves the fewest sheets.
  const auto spent = [&](const Allowance& each) {
    return spending_against(each, job.sender, job.id);
  };
  const auto tightest = std::ranges::min_element(terms.allowances, {}, [&](const Allowance& each) {
    return sheets_left(each.limit, spent(each));
  });
  if (tightest != terms.allowances.end())
    check_guest_sheets(tightest->limit, spent(*tightest), job.least_sheets());
}

void Admission::check_spool_share(const Job& job) const {
  const std::uint64_t share = std::max(limits_.spool_size / 4, limits_.document_size);
  std::uint64_t bytes = job.bytes;
  for (const auto& [id, other] : jobs_.all()) {
    if (id != job.id && other.guest && !other.is_finished() &&
        other.sender.is_same_device(job.sender))
      bytes += other.bytes;
  }
  if (bytes <= share) return;
  throw Refusal(job.bytes > share ? Refusal::Cause::too_large : Refusal::Cause::no_space,
                fmt::format("A guest's waiting documents can take {} MiB: send less, or try again "
                            "when some have printed.",
                            share / mebibyte));
}

std::optional<int> Admission::sheets_allowed(const Sender& guest, const GuestTerms& terms) const {
  std::optional<int> least;
  for (const Allowance& each : terms.allowances) {
    const int left = sheets_left(each.limit, spending_against(each, guest, 0));
    least = std::min(least.value_or(left), left);
  }
  return least;
}

std::vector<Spending> Admission::spending_against(const Allowance& allowance, const Sender& guest,
                                                  int except) const {
  std::vector<Spending> spent = spending_of(guest, except);
  spent.insert(spent.end(), allowance.spent_elsewhere.begin(), allowance.spent_elsewhere.end());
  return spent;
}

std::vector<Spending> Admission::spending_of(const Sender& guest, int except) const {
  std::vector<Spending> spent;
  for (const auto& [id, job] : jobs_.all()) {
    if (id == except || !job.guest || !job.sender.is_same_device(guest)) continue;
    spent.push_back(job.is_finished() ? Spending{jobs_.now() - job.ended, job.sheets_done}
                                      : Spending{{}, job.least_sheets()});
  }
  return spent;
}

/// Or a guest could push their own sheets out of the history, with jobs that they cancel.
bool Admission::still_counts(const Job& job) const {
  return job.guest && job.sheets_done > 0 && job.ended + allowance_period > jobs_.now() &&
         (job.limited || state_.settings().number("guest-sheets") > 0);
}

}  // namespace ribbon::queue

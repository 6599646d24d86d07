// What is done to the jobs that a queue has: cancelling, holding, ending and forgetting.

#include <fmt/format.h>

#include <algorithm>

#include "core/plain_text.h"
#include "document/document.h"
#include "queue/queue.h"
#include "queue/scheduling/allowance.h"

namespace ribbon::queue {
namespace {

/// After a change to its holds.
void follow_holds(Job& job) {
  if (job.state == JobState::pending || job.state == JobState::held)
    job.state = job.state_when_waiting();
}

Refusal held_by_owner(const Job& job) {
  return {Refusal::Cause::forbidden,
          fmt::format("Job {} is held for the owner, who alone can release it.", job.id)};
}

}  // namespace

Refusal Queue::wrong_state(const Job& job, std::string_view wish) {
  return {Refusal::Cause::not_possible,
          fmt::format("Job {} is {}, so it cannot {}.", job.id, keyword(job.state), wish)};
}

Unstored Queue::cancel(int id) {
  const std::lock_guard lock(mutex_);
  Job job = jobs_.at(id);
  if (job.is_finished()) throw wrong_state(job, "be cancelled");
  stop_claims(id, StopCause::cancel);
  // Recorded rather than committed: cancelling is how a full disk is emptied.
  if (claims_on(id).empty()) return unstored(end_job(job, JobState::canceled, {}));
  job.state = JobState::stopping;
  return unstored(record(job));
}

Unstored Queue::cancel_all(const std::function<bool(const Job&)>& chosen) {
  std::vector<Job> newest_first = jobs();  // Or the printer would start on each next job in turn.
  std::reverse(newest_first.begin(), newest_first.end());
  Unstored result;
  for (const Job& job : newest_first) {
    try {
      if (job.is_finished() || !chosen(job)) continue;
      if (Unstored warning = cancel(job.id)) result = std::move(warning);
    } catch (const Refusal&) {
      continue;  // It has finished meanwhile.
    }
  }
  return result;
}

void Queue::hold(int id, By by, std::time_t until) {
  const std::lock_guard lock(mutex_);
  Job job = jobs_.at(id);
  const bool held_up =
      by == By::owner && job.state == JobState::printing && published_->status.blocked;
  if (job.state > JobState::pending && !held_up) throw wrong_state(job, "be held");
  // Or the sender's time would end the owner's hold.
  if (by == By::sender && job.owner_hold == OwnerHold::asked) throw held_by_owner(job);
  set_hold_time(job, until);
  const bool holds = until == 0 || job.hold_until != 0;
  if (by == By::sender) {
    job.hold = holds;
  } else if (holds || job.owner_hold == OwnerHold::asked) {
    job.owner_hold = holds ? OwnerHold::asked : OwnerHold::none;
  }
  follow_holds(job);
  commit(job);
  if (job.is_held()) stop_claims(id, StopCause::pause);
}

void Queue::release(int id, By by) {
  const std::lock_guard lock(mutex_);
  Job job = jobs_.at(id);
  if (!job.is_held() || job.is_finished()) throw wrong_state(job, "be released");
  if (by == By::sender && job.owner_hold != OwnerHold::none) throw held_by_owner(job);
  // Or a guest could add documents that the owner has not seen.
  if (job.state == JobState::incoming && job.owner_hold == OwnerHold::approval)
    throw wrong_state(job, "be approved yet");
  if (job.owner_hold == OwnerHold::set_aside) job.deaths = 0;
  job.hold = false;
  job.owner_hold = OwnerHold::none;
  set_hold_time(job, 0);
  follow_holds(job);
  commit(job);
}

void Queue::hold_new_jobs(bool on) {
  const std::lock_guard lock(mutex_);
  change_config([&](Config& config) { config.hold_new_jobs = on; });
  expire_holds();
}

void Queue::set_hold_time(Job& job, std::time_t until) const {
  const std::chrono::seconds wait(std::int64_t{until} - std::time(nullptr));
  const bool ahead = until != 0 && wait.count() > 0;
  job.hold_until = ahead ? until : 0;
  job.hold_ends = ahead ? jobs_.now() + wait : SteadyDate();
}

/// A timed hold ends when its time has run, or at its date, unless the clock is far past that.
void Queue::expire_holds() {
  for (const auto& entry : jobs_.all()) {
    const Job& held = entry.second;
    if (held.is_finished() || !held.is_held()) continue;
    const std::chrono::seconds late(std::int64_t{std::time(nullptr)} - held.hold_until);
    const bool due =
        held.hold_until != 0 &&
        (jobs_.now() >= held.hold_ends || (late.count() >= 0 && late <= longest_believable_gap));
    const bool lifted = held.owner_hold == OwnerHold::new_jobs && !config_.hold_new_jobs;
    if (!due && !lifted) continue;
    Job job = held;
    if (lifted || job.owner_hold == OwnerHold::asked) job.owner_hold = OwnerHold::none;
    if (due) {
      job.hold = false;
      set_hold_time(job, 0);
    }
    follow_holds(job);
    record(job);
  }
}

std::vector<StoredDocument> Queue::documents(int id) const {
  const std::lock_guard lock(mutex_);
  return jobs_.documents(id);
}

void Queue::commit(const Job& job, std::vector<Upload> documents) {
  const Standing before = standing_of(job.id);
  jobs_.commit(job, std::move(documents));
  publish_job(job.id, before);
}

bool Queue::record(const Job& job) {
  const Standing before = standing_of(job.id);
  const bool stored = jobs_.record(job);
  publish_job(job.id, before);
  return stored;
}

bool Queue::end_job(Job job, JobState state, std::string_view message) {
  job.message = plain_text(message, longest_message);
  job.state = state;
  job.finished = std::time(nullptr);
  job.ended = jobs_.now();
  stop_claims(job.id, state == JobState::canceled ? StopCause::cancel : StopCause::pause);
  document_due_.erase(job.id);
  last_lane_.erase(job.id);
  finishing_.erase(job.id);
  for (Lane& lane : lanes_) lane.obstacles.erase(job.id);
  const bool stored = record(job);
  log(state == JobState::aborted ? LogLevel::warning : LogLevel::info,
      fmt::format("Job {} is {}, after {} of {} sheets. {}", job.id, keyword(state),
                  job.sheets_done, job.sheets, job.message));
  prune();
  return stored;
}

void Queue::fail_job(Job job, const std::exception& failure) {
  job.bad_document = dynamic_cast<const DocumentError*>(&failure) != nullptr;
  job.bad_password = dynamic_cast<const document::PasswordError*>(&failure) != nullptr;
  end_job(std::move(job), JobState::aborted, failure.what());
}

void Queue::tidy() {
  const std::lock_guard lock(mutex_);
  if (closed_) return;
  if (real_clock().now() >= next_disk_check_) {
    next_disk_check_ = real_clock().now() + std::chrono::seconds(1);
    catch_up();
  }
  end_stalled_cancels();
  settle_unclaimed_jobs();
  for (Lane& lane : lanes_) make_way(lane);
  expire_uploads();
  expire_holds();
  prune();
  publish();
}

void Queue::prune() {
  prune_to({std::chrono::minutes(current_settings().number("keep-minutes")),
            context_.limits.kept_documents, context_.limits.remembered_jobs});
}

void Queue::drop_kept_documents() {
  const std::lock_guard lock(mutex_);
  prune_to({{}, 0, context_.limits.remembered_jobs});
}

void Queue::prune_to(const JobList::Retention& keep) {
  const bool limited = current_settings().number("guest-sheets") > 0;
  jobs_.prune(keep, [&](const Job& job) {
    // Or a guest could push their own sheets out of the history, with jobs that they cancel.
    const bool counts =
        limited && job.guest && job.sheets_done > 0 && job.came + allowance_period > jobs_.now();
    return counts || !claims_on(job.id).empty();
  });
}

}  // namespace ribbon::queue

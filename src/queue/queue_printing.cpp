// What becomes of the sheets that a queue's printers have been given.

#include <fmt/format.h>

#include <algorithm>

#include "core/error.h"
#include "core/plain_text.h"
#include "queue/queue.h"

namespace ribbon::queue {
namespace {

constexpr std::chrono::seconds longest_silence{1};
constexpr std::chrono::seconds retry_interval{1};
/// A driver that misses a file of the owner's says so within this of its first status.
constexpr std::chrono::milliseconds time_to_object{500};

bool is_shortage(const std::exception& failure) {
  const auto* system = dynamic_cast<const std::system_error*>(&failure);
  return dynamic_cast<const ShortageError*>(&failure) != nullptr ||
         (system != nullptr && system->code() == std::errc::resource_unavailable_try_again);
}

}  // namespace

/// It outlasts a restart, since drivers keep notes under it.
std::uint64_t Queue::key_for(const Job& job, int sheet) const {
  return std::uint64_t{std::hash<std::string>()(job.uuid)} + (is_pool_ ? sheet : 0);
}

std::vector<SheetId> Queue::sheets_with_keys(const std::vector<std::uint64_t>& keys) const {
  std::vector<SheetId> sheets;
  for (const std::uint64_t key : keys) {
    for (const auto& [id, job] : jobs_.all()) {
      const std::uint64_t offset = key - key_for(job, 0);
      if (job.started == 0 || offset >= (is_pool_ ? static_cast<std::uint64_t>(job.sheets) : 1))
        continue;
      sheets.push_back({id, is_pool_ ? static_cast<int>(offset) : job.sheets_done});
      break;
    }
  }
  return sheets;
}

std::vector<Claim*> Queue::claims_on(int id) const {
  std::vector<Claim*> claims;
  for (const Lane& lane : lanes_) {
    for (const auto& claim : lane.claims) {
      if (claim->job_id() == id) claims.push_back(claim.get());
    }
  }
  return claims;
}

void Queue::stop_claims(int id, StopCause cause) {
  for (Claim* claim : claims_on(id)) claim->request_stop(cause);
}

void Queue::stop_all_claims(StopCause cause) {
  for (const Lane& lane : lanes_) {
    for (const auto& claim : lane.claims) claim->request_stop(cause);
  }
}

std::pair<int, int> Queue::sheets_left(const Claim& claim) const {
  const std::lock_guard lock(mutex_);
  const Job& job = jobs_.at(claim.job_id());
  if (!is_pool_) return {job.sheets_done, job.sheets - job.sheets_done};
  const int sheet = claim.work.first.sheet;
  return {sheet, sheet < job.sheets && !job.tally().has(sheet) ? 1 : 0};
}

std::shared_ptr<void> Queue::preparing(int id) const {
  const std::lock_guard lock(mutex_);
  return jobs_.mark_as_preparing(id);
}

void Queue::report(int index, const Status& status) {
  const std::lock_guard lock(mutex_);
  Lane& lane = lanes_[index];
  const TimePoint now = real_clock().now();
  if (!lane.claims.empty() && !lane.claims.front()->shown) {
    Claim& trial = *lane.claims.front();
    if (!trial.first_report) trial.first_report = now;
    if (now - *trial.first_report >= time_to_object) show_as_printing(trial);
  }
  if (status.blocked) lane.pace.hold_up(now);
  if (status != lane.status) change_status(lane, status);
  lane.last_report = real_clock().now();  // Afterwards: a slow disk is not a silent printer.
}

void Queue::change_status(Lane& lane, const Status& status) {
  if (status.reasons != lane.status.reasons) {
    lane.blocked_since = real_clock().now();
    if (!is_pool_) {
      log(status.blocked ? LogLevel::warning : LogLevel::info,
          status.message.empty() ? "The printer is ready." : status.message);
    }
  }
  // A fault that shows between jobs will also show its cure.
  if (status.blocked && lane.claims.empty()) lane.setback.reset();
  const bool new_media = status.loaded_media != lane.status.loaded_media;
  lane.status = status;
  if (new_media) remember_media();
  if (!is_pool_ && driver_.model().photo) {
    const Counts before = counts_;
    counts_.watch_ribbon(status);
    if (counts_ != before) store_counts();
  }
  make_way(lane);
  publish();
}

/// A job that comes while the printer is off, or open, is then still made for the right size.
void Queue::remember_media() {
  const Settings settings = current_settings();
  const std::string remembered = settings.ready_media({}).front();
  const std::vector<std::string> loaded = settings.ready_media(printers_status());
  if (closed_ || loaded.empty() ||
      std::find(loaded.begin(), loaded.end(), remembered) != loaded.end()) {
    return;
  }
  force_config([&](Config& config) { config.settings["media-ready"] = loaded.front(); });
}

void Queue::report_opened(const Claim& claim, int sheets, std::string_view note) {
  const std::lock_guard lock(mutex_);
  Job job = jobs_.at(claim.job_id());
  const std::string message = plain_text(note, longest_message);
  sheets = std::max(sheets, job.tally().frontier());
  if (!job.is_finished() && (job.sheets != sheets || (job.message.empty() && !message.empty()))) {
    job.sheets = sheets;
    job.message = message;
    record(job);
  }
  lanes_[claim.lane].last_report = real_clock().now();
}

void Queue::report_printed(Claim& claim, int count, std::string_view note) {
  const std::lock_guard lock(mutex_);
  if (!claim.shown) show_as_printing(claim);
  Lane& lane = lanes_[claim.lane];
  lane.pace.finish(count, real_clock().now());
  lane.setback.reset();
  Job job = jobs_.at(claim.job_id());
  if (!job.is_finished()) {
    last_lane_[job.id] = claim.lane;
    if (!note.empty()) job.message = plain_text(note, longest_message);
  }
  credit(job, lane, is_pool_ ? claim.work.first.sheet : job.sheets_done, count);
  lane.last_report = real_clock().now();
}

void Queue::credit(Job job, const Lane& lane, int first, int count) {
  Tally tally = job.tally();
  for (int sheet = first; sheet < std::min(first + count, job.sheets); ++sheet) tally.add(sheet);
  job.sheets_done = tally.done;
  job.skipped = std::move(tally.skipped);
  job.deaths = 0;
  if (lane.member) {
    const std::string& name = lane.member->name();
    if (std::count(job.printers.begin(), job.printers.end(), name) == 0)
      job.printers.push_back(name);
    counts_.add(count);
  }
  record(job);
  if (lane.member) store_counts();
}

void Queue::sheets_out(const print::Printer& printer, std::uint64_t key, int count, bool late) {
  const std::lock_guard lock(mutex_);
  const auto lane = std::find_if(lanes_.begin(), lanes_.end(), [&](const Lane& each) {
    return (each.member ? each.member->printer() : printer_).get() == &printer;
  });
  if (lane == lanes_.end()) return;
  for (const SheetId sheet : late ? sheets_with_keys({key}) : std::vector<SheetId>()) {
    log(LogLevel::info, fmt::format("A sheet of job {} has come out meanwhile.", sheet.job));
    credit(jobs_.at(sheet.job), *lane, sheet.sheet, is_pool_ ? 1 : count);
  }
  if (!is_pool_) {
    counts_.add(count);
    store_counts();
  }
  if (late) settle_unclaimed_jobs();
  publish();
  if (!lane->claims.empty()) lane->last_report = real_clock().now();
}

void Queue::report_unsettled(int lane, const std::vector<std::uint64_t>& keys) {
  const std::lock_guard lock(mutex_);
  std::vector<SheetId> sheets = sheets_with_keys(keys);
  if (sheets == lanes_[lane].unsettled) return;
  lanes_[lane].unsettled = std::move(sheets);
  changed_.notify_all();
}

void Queue::put_down(const Claim& claim, const std::exception* failure) {
  const std::lock_guard lock(mutex_);
  Lane& lane = lanes_[claim.lane];
  lane.claims.remove_if([&](const auto& each) { return each.get() == &claim; });
  lane.away_since = real_clock().now();
  if (claim.asked_back && lane.status.blocked) {
    lane.setback = lane.status;
    lane.setback_at = real_clock().now();
  }
  const Job job = jobs_.at(claim.job_id());
  const bool goes_on = job.is_in_line() && job.sheets_done < job.least_sheets();
  if (failure == nullptr || !goes_on) {
    settle(job, !claim.stop_requested());
  } else if (is_shortage(*failure)) {
    bar(lane, job, {Wait::shortage, failure->what()});
  } else if (dynamic_cast<const OptionError*>(failure) != nullptr) {
    bar(lane, job, {Wait::owner, failure->what()});
  } else {
    fail_job(job, *failure);
  }
  publish();
}

void Queue::bar(Lane& lane, Job job, Obstacle obstacle) {
  obstacle.message = plain_text(obstacle.message, longest_message);
  Options mended = obstacle.kind == Wait::owner ? current_settings().mended(job.options, job.chosen)
                                                : job.options;
  if (mended != job.options) {
    log(LogLevel::info, fmt::format("Job {} takes today's settings. {}", job.id, obstacle.message));
    job.options = std::move(mended);
    record(job);
    return settle(job, true);
  }
  const auto known = lane.obstacles.find(job.id);
  if (known == lane.obstacles.end() || known->second.message != obstacle.message)
    log(LogLevel::warning, fmt::format("Job {} waits. {}", job.id, obstacle.message));
  std::erase_if(lane.retry_at, [](const auto& retry) { return retry.second < real_clock().now(); });
  lane.retry_at[obstacle.message] = real_clock().now() + retry_interval;
  lane.obstacles[job.id] = std::move(obstacle);
  settle(job, false);
}

/// Gives a job that no printer has its next state. One that `carries_on` is about to be claimed
/// again, and stays as it is.
void Queue::settle(Job job, bool carries_on) {
  if (job.is_finished() || !claims_on(job.id).empty()) return;
  if (job.state == JobState::stopping) {
    end_job(job, JobState::canceled, {});
  } else if (job.sheets > 0 && job.sheets_done == job.sheets) {
    end_job(job, JobState::completed, job.message);
  } else if (job.state == JobState::printing && (!carries_on || job.is_held())) {
    job.state = job.state_when_waiting();
    finishing_.erase(job.id);
    record(job);
  }
}

void Queue::settle_unclaimed_jobs() {
  const auto is_between_sheets = [](const Lane& lane) {
    return lane.away_since != TimePoint::max() && lane.claims.empty() &&
           real_clock().now() - lane.away_since < std::chrono::milliseconds(50);
  };
  const bool carries_on = std::any_of(lanes_.begin(), lanes_.end(), is_between_sheets);
  std::vector<Job> jobs;
  for (const auto& [id, job] : jobs_.all()) {
    const bool done = job.sheets > 0 && job.sheets_done == job.sheets;
    if (!job.is_finished() && (done || job.state >= JobState::printing) && claims_on(id).empty())
      jobs.push_back(job);
  }
  for (const Job& job : jobs) settle(job, carries_on);
}

bool Queue::is_silent(int lane) const {
  const std::lock_guard lock(mutex_);
  return real_clock().now() - lanes_[lane].last_report > longest_silence;
}

/// A cancel does not wait for a printer that has stalled, or that is stuck with another job on the
/// same panel. The driver goes on trying to finish the sheet, until its own deadline.
void Queue::end_stalled_cancels() {
  const auto stalled = [&](const Claim* claim) {
    const Lane& lane = lanes_[claim->lane];
    return real_clock().now() - lane.last_report > longest_silence ||
           (lane.claims.size() > 1 && lane.status.blocked);
  };
  for (const Lane& lane : lanes_) {
    for (const auto& claim : lane.claims) {
      const Job& job = jobs_.at(claim->job_id());
      if (job.state != JobState::stopping) continue;
      const std::vector<Claim*> claims = claims_on(job.id);
      if (std::all_of(claims.begin(), claims.end(), stalled)) end_job(job, JobState::canceled, {});
    }
  }
}

}  // namespace ribbon::queue

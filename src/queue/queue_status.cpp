// How a queue and its jobs stand, for those who ask and for the event log.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "queue/queue.h"

namespace ribbon::queue {
namespace {

void append_sentence(std::string& text, std::string_view sentence) {
  if (!sentence.empty()) text.append(text.empty() ? "" : " ").append(sentence);
}

void add_reason(Status& status, Reason reason) {
  if (!has_reason(status, reason)) status.reasons.push_back(reason);
}

void block_with(Status& status, Reason reason, std::string message) {
  add_reason(status, reason);
  status.blocked = true;
  append_sentence(message, status.message);
  status.message = std::move(message);
}

/// A pool is blocked only when all its members are, and offers what any has that its model knows.
Status status_of_pool(const std::vector<MemberState>& members, const Model& model) {
  Status pool;
  pool.blocked = std::all_of(members.begin(), members.end(), [](const MemberState& member) {
    return member.status.blocked || member.paused;
  });
  for (const MemberState& member : members) {
    const std::string& message = member.paused ? "Paused by the owner." : member.status.message;
    if (!message.empty()) append_sentence(pool.message, member.name + ": " + message);
    if (!pool.blocked) continue;
    for (const Reason reason : member.status.reasons) add_reason(pool, reason);
  }
  if (members.empty()) pool.message = "None of the pool's printers exists: name others.";
  if (pool.blocked && pool.reasons.empty()) add_reason(pool, Reason::other);
  for (const Medium& medium : model.media) {
    const auto has_it = [&](const MemberState& member) {
      const auto& loaded = member.status.loaded_media;
      return loaded && std::count(loaded->begin(), loaded->end(), medium.name) > 0;
    };
    if (std::none_of(members.begin(), members.end(), has_it)) continue;
    if (!pool.loaded_media) pool.loaded_media.emplace();
    pool.loaded_media->push_back(medium.name);
  }
  return pool;
}

Wait wait_for_release(const Job& job) {
  switch (job.owner_hold) {
    case OwnerHold::asked:
      return Wait::held_by_owner;
    case OwnerHold::approval:
      return Wait::approval;
    case OwnerHold::new_jobs:
      return Wait::new_jobs_held;
    case OwnerHold::set_aside:
      return Wait::set_aside;
    case OwnerHold::none:
      break;
  }
  return Wait::held_by_sender;
}

std::string label_of(const Model& model, const std::string& medium) {
  for (const Medium& each : model.media) {
    if (each.name == medium) return each.label;
  }
  return medium;
}

bool differ_in_state(const Snapshot& one, const Snapshot& other) {
  const auto state = [](const Snapshot& queue) {
    return std::tie(queue.printing, queue.config.paused, queue.config.accepting,
                    queue.config.hold_new_jobs, queue.status.blocked, queue.status.reasons);
  };
  return state(one) != state(other);
}

}  // namespace

Snapshot Queue::snapshot() const {
  const std::lock_guard lock(mutex_);
  return current_snapshot();
}

Snapshot Queue::current_snapshot() const {
  Snapshot now{.config = config_,
               .status = printers_status(),
               .config_changed = config_changed_,
               .state_changed = state_changed_,
               .notice = real_clock().now() < notice_ends_ ? notice_ : "",
               .disk_trouble = disk_trouble(),
               .counts = counts_,
               .members = member_states()};
  for (const auto& [id, job] : jobs_.all()) {
    if (!job.is_finished()) ++now.waiting_jobs;
    now.printing =
        now.printing || job.state == JobState::printing || job.state == JobState::stopping;
  }
  if (!now.printing && !now.status.blocked && now.waiting_jobs > 0) add_standstill(now.status);
  if (!now.disk_trouble.empty()) {
    block_with(now.status, Reason::other,
               "Nothing more prints until progress can be stored. " + now.disk_trouble);
  }
  const int ribbon_sheets = is_pool_ ? 0 : current_settings().number("ribbon-sheets");
  if (ribbon_sheets > 0 && !now.status.supply)
    now.ribbon_estimate = counts_.estimate(ribbon_sheets);
  if (now.ribbon_estimate && now.ribbon_estimate->low && !now.status.blocked) {
    add_reason(now.status, Reason::marker_supply_low);
    append_sentence(now.status.message, fmt::format("The ribbon is low, with an estimated {} left.",
                                                    now.ribbon_estimate->prints_left));
  }
  return now;
}

Status Queue::printers_status() const {
  return is_pool_ ? status_of_pool(member_states(), driver_.model()) : lanes_.front().status;
}

std::vector<MemberState> Queue::member_states() const {
  std::vector<MemberState> members;
  for (const Lane& lane : lanes_) {
    if (!lane.member) continue;
    // With no job to try it on, nothing tells whether a setback still holds.
    const bool set_back =
        lane.setback && !lane.status.blocked && lane.claims.empty() && jobs_.unfinished() > 0;
    members.push_back({lane.member->name(), set_back ? *lane.setback : lane.status,
                       lane.member->is_paused(),
                       lane.claims.empty() ? 0 : lane.claims.front()->job_id()});
  }
  return members;
}

/// Blocks the status if jobs are in line and each of them waits for a person.
void Queue::add_standstill(Status& status) const {
  std::optional<std::pair<Wait, std::string>> first;
  int first_id = 0;
  for (const auto& [id, job] : jobs_.all()) {
    if (job.state != JobState::pending) continue;
    auto cause = hindrance(job);
    if (cause.first != Wait::media && cause.first != Wait::owner) return;
    if (!first) {
      first = std::move(cause);
      first_id = id;
    }
    if (!driver_.model().photo) break;
  }
  if (!first) return;
  if (first->first == Wait::owner) return block_with(status, Reason::other, first->second);
  block_with(status, Reason::media_needed,
             fmt::format("Job {} needs other media: load {}.", first_id, first->second));
}

/// What keeps a pending job from every printer that works, or else Wait::turn.
std::pair<Wait, std::string> Queue::hindrance(const Job& job) const {
  std::pair<Wait, std::string> cause{Wait::turn, ""};
  const bool any_works = std::any_of(lanes_.begin(), lanes_.end(),
                                     [](const Lane& lane) { return !lane.status.blocked; });
  for (const Lane& lane : lanes_) {
    const auto unsettled = std::count_if(lane.unsettled.begin(), lane.unsettled.end(),
                                         [&](SheetId sheet) { return sheet.job == job.id; });
    if (unsettled > 0 && unsettled >= job.sheets - job.sheets_done)
      return {Wait::printer, lane.member->name()};
  }
  for (const Lane& lane : lanes_) {
    if (any_works && lane.status.blocked) continue;
    const Line::Printer media{
        .loaded = lane.status.loaded_media.value_or(std::vector<std::string>()),
        .refused = lane.refused_media};
    const auto obstacle = lane.obstacles.find(job.id);
    if (driver_.model().photo && !media.takes(job.medium())) {
      if (cause.first == Wait::turn) cause = {Wait::media, label_of(driver_.model(), job.medium())};
    } else if (obstacle != lane.obstacles.end()) {
      cause = {obstacle->second.kind, obstacle->second.message};
    } else {
      return {Wait::turn, ""};
    }
  }
  return cause;
}

/// Fills in why it waits, and who has it in hand.
void Queue::explain(Job& job) const {
  if (job.state == JobState::held) job.wait = wait_for_release(job);
  if (job.state == JobState::pending) std::tie(job.wait, job.wait_detail) = hindrance(job);
  if (!is_pool_ || job.is_finished()) return;
  for (const Claim* claim : claims_on(job.id)) {
    const std::string& name = lanes_[claim->lane].member->name();
    if (claim->shown && std::count(job.printers.begin(), job.printers.end(), name) == 0)
      job.printers.push_back(name);
  }
}

std::vector<Job> Queue::with_forecast(std::vector<Job> jobs) const {
  const std::map<int, Forecast> forecasts = forecast(line());
  for (Job& job : jobs) {
    explain(job);
    const auto found = forecasts.find(job.id);
    if (found == forecasts.end()) continue;
    job.place = found->second.place;
    if (const std::optional<double>& seconds = found->second.seconds)
      job.time_left = std::chrono::seconds(std::llround(std::ceil(*seconds)));
  }
  return jobs;
}

Job Queue::shown_job(int id) const {
  Job job = jobs_.at(id);
  return job.is_finished() ? job : with_forecast({std::move(job)}).front();
}

Job Queue::job(int id) const {
  const std::lock_guard lock(mutex_);
  return shown_job(id);
}

std::vector<Job> Queue::jobs() const {
  const std::lock_guard lock(mutex_);
  std::vector<Job> jobs;
  jobs.reserve(jobs_.all().size());
  for (const auto& entry : jobs_.all()) jobs.push_back(entry.second);
  return with_forecast(std::move(jobs));
}

void Queue::publish() {
  Snapshot now = current_snapshot();
  const std::shared_ptr<const Snapshot> before = published_;
  const bool new_state = differ_in_state(now, *before);
  if (new_state) now.state_changed = state_changed_ = std::time(nullptr);
  published_ = std::make_shared<const Snapshot>(std::move(now));

  const Snapshot& after = *published_;
  if (!after.disk_trouble.empty()) stop_all_claims(StopCause::pause);
  if (after.disk_trouble.empty() != before->disk_trouble.empty()) {
    log(after.disk_trouble.empty() ? LogLevel::info : LogLevel::error,
        after.disk_trouble.empty() ? "The disk takes records again." : after.status.message);
  }
  std::vector<Event::Kind> kinds =
      alarms_.update(after.status, counts_.sheets_printed, real_clock().now());
  if (new_state) kinds.push_back(Event::Kind::printer_state_changed);
  if (after.config.settings != before->config.settings ||
      after.config.device_uri != before->config.device_uri) {
    kinds.push_back(Event::Kind::printer_config_changed);
  }
  if (after.status.loaded_media != before->status.loaded_media)
    kinds.push_back(Event::Kind::printer_media_changed);
  for (const Event::Kind kind : kinds) context_.events.add({kind, published_});
  if (after.waiting_jobs > 0) changed_.notify_all();
}

void Queue::announce(Event::Kind kind) {
  const std::lock_guard lock(mutex_);
  context_.events.add({kind, std::make_shared<const Snapshot>(current_snapshot())});
}

Queue::Standing Queue::standing_of(int id) const {
  const auto found = jobs_.all().find(id);
  if (found == jobs_.all().end()) return {};
  return {found->second.state, found->second.sheets_done};
}

void Queue::publish_job(int id, const Standing& before) {
  publish();
  const Job& stored = jobs_.at(id);
  std::vector<Event::Kind> kinds;
  if (stored.sheets_done != before.sheets_done) kinds.push_back(Event::Kind::job_progress);
  if (!before.state) {
    kinds.push_back(Event::Kind::job_created);
  } else if (stored.state != *before.state) {
    kinds.push_back(stored.is_finished() ? Event::Kind::job_completed
                                         : Event::Kind::job_state_changed);
  }
  if (kinds.empty()) return;
  const auto job = std::make_shared<Job>(stored);
  explain(*job);
  for (const Event::Kind kind : kinds) context_.events.add({kind, published_, job});
}

}  // namespace ribbon::queue

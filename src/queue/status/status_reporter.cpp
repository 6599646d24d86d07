#include "queue/status/status_reporter.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/plain_text.h"
#include "queue/event/event_limit.h"
#include "queue/event/warnings.h"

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

StatusReporter::StatusReporter(const QueueState& state, const JobTable& jobs,
                               const Dispatcher& dispatcher, EventLog& events, const Clock& clock,
                               Log log)
    : state_(state),
      jobs_(jobs),
      dispatcher_(dispatcher),
      events_(events),
      clock_(clock),
      log_(std::move(log)) {}

Snapshot StatusReporter::snapshot() const {
  Snapshot now{.config = state_.config,
               .status = printers_status(),
               .config_changed = config_changed_,
               .state_changed = state_changed_,
               .notice = clock_.now() < notice_ends_ ? notice_ : "",
               .disk_trouble = state_.disk_trouble,
               .counts = state_.counts,
               .members = member_states()};
  for (const auto& [id, each] : jobs_.all()) {
    if (!each.is_finished()) ++now.waiting_jobs;
    now.printing =
        now.printing || each.state == JobState::printing || each.state == JobState::stopping;
  }
  if (!now.printing && !now.status.blocked && now.waiting_jobs > 0) add_standstill(now.status);
  if (!now.disk_trouble.empty()) {
    block_with(now.status, Reason::other,
               "Nothing more prints until progress can be stored. " + now.disk_trouble);
  }
  const int ribbon_sheets = now.config.is_pool() ? 0 : state_.settings().number("ribbon-sheets");
  if (ribbon_sheets > 0 && !now.status.supply)
    now.ribbon_estimate = now.counts.estimate(ribbon_sheets);
  if (now.ribbon_estimate && now.ribbon_estimate->low && !now.status.blocked) {
    add_reason(now.status, Reason::marker_supply_low);
    append_sentence(now.status.message, fmt::format("The ribbon is low, with an estimated {} left.",
                                                    now.ribbon_estimate->prints_left));
  }
  now.event_sheets_left = event_sheets_left(state_, jobs_);
  now.album = state_.album;
  now.warnings = warnings_of(now, state_.settings());
  return now;
}

Status StatusReporter::printers_status() const {
  if (state_.config.is_pool()) return status_of_pool(member_states(), state_.driver.model());
  return dispatcher_.slots().front().status();
}

std::vector<MemberState> StatusReporter::member_states() const {
  std::vector<MemberState> members;
  if (!state_.config.is_pool()) return members;
  // With no job to try a printer on, nothing tells whether its last fault still holds.
  const bool has_jobs = jobs_.unfinished() > 0;
  for (const PrinterSlot& slot : dispatcher_.slots()) {
    if (slot.is_former_member()) continue;
    const auto view = slot.view();
    members.push_back({view->name, has_jobs ? slot.status_or_last_fault() : slot.status(),
                       view->paused, slot.claims().empty() ? 0 : slot.claims().front()->job_id()});
  }
  return members;
}

/// Blocks the status if jobs are in line and each of them waits for a person.
void StatusReporter::add_standstill(Status& status) const {
  std::optional<std::pair<Wait, std::string>> first;
  int first_id = 0;
  for (const auto& [id, each] : jobs_.all()) {
    if (each.state != JobState::pending) continue;
    auto cause = wait_reason(each);
    if (cause.first != Wait::media && cause.first != Wait::owner) return;
    if (!first) {
      first = std::move(cause);
      first_id = id;
    }
    if (!state_.driver.model().photo) break;
  }
  if (!first) return;
  if (first->first == Wait::owner) return block_with(status, Reason::other, first->second);
  block_with(status, Reason::media_needed,
             fmt::format("Job {} needs other media: load {}.", first_id, first->second));
}

/// What keeps a pending job from every printer that works, or else Wait::turn.
std::pair<Wait, std::string> StatusReporter::wait_reason(const Job& job) const {
  const auto& slots = dispatcher_.slots();
  for (const PrinterSlot& slot : slots) {
    const auto unconfirmed = std::count_if(slot.unconfirmed().begin(), slot.unconfirmed().end(),
                                           [&](SheetId sheet) { return sheet.job == job.id; });
    if (unconfirmed > 0 && unconfirmed >= job.sheets - job.sheets_done)
      return {Wait::printer, slot.view()->name};
  }
  const auto may_take_it = [&](const PrinterSlot& slot) {
    return !slot.is_former_member() && slot.refusal(job.id) == nullptr;
  };
  const bool any_works = std::any_of(slots.begin(), slots.end(), [&](const PrinterSlot& slot) {
    return may_take_it(slot) && !slot.status().blocked;
  });
  std::string refusals;
  for (const PrinterSlot& slot : slots) {
    if (const std::string* const why = slot.refusal(job.id))
      append_sentence(refusals, fmt::format("{} has refused it. {}", slot.view()->name, *why));
  }
  std::pair<Wait, std::string> cause{Wait::turn, refusals};
  for (const PrinterSlot& slot : slots) {
    if (!may_take_it(slot) || (any_works && slot.status().blocked)) continue;
    if (!slot.takes(job.medium())) {
      if (cause.first == Wait::turn)
        cause = {Wait::media, label_of(state_.driver.model(), job.medium())};
    } else if (const Deferral* const deferral = slot.deferral(job.id)) {
      cause = {deferral->reason, deferral->message};
    } else {
      return {Wait::turn, refusals};
    }
  }
  return cause;
}

/// Fills in why it waits, and which of a pool's printers have it.
void StatusReporter::explain(Job& job) const {
  if (job.state == JobState::held) job.wait = wait_for_release(job);
  if (job.state == JobState::pending) std::tie(job.wait, job.wait_detail) = wait_reason(job);
  if (!state_.config.is_pool() || job.is_finished()) return;
  for (const Claim* claim : dispatcher_.claims_on(job.id)) {
    const std::string name = dispatcher_.slots()[claim->slot].view()->name;
    if (claim->shown && std::count(job.printers.begin(), job.printers.end(), name) == 0)
      job.printers.push_back(name);
  }
}

std::vector<Job> StatusReporter::with_forecast(std::vector<Job> shown) const {
  const std::map<int, Forecast> forecasts = forecast(dispatcher_.schedule());
  for (Job& each : shown) {
    explain(each);
    const auto found = forecasts.find(each.id);
    if (found == forecasts.end()) continue;
    each.place = found->second.place;
    if (const std::optional<double>& seconds = found->second.seconds)
      each.time_left = std::chrono::seconds(std::llround(std::ceil(*seconds)));
  }
  return shown;
}

Job StatusReporter::job(int id) const {
  const Job& stored = jobs_.at(id);
  return stored.is_finished() ? stored : with_forecast({stored}).front();
}

std::vector<Job> StatusReporter::jobs() const {
  std::vector<Job> all;
  all.reserve(jobs_.all().size());
  for (const auto& entry : jobs_.all()) all.push_back(entry.second);
  return with_forecast(std::move(all));
}

void StatusReporter::publish(const std::vector<JobTransition>& transitions) {
  Snapshot now = snapshot();
  const std::shared_ptr<const Snapshot> before = published_;
  const bool new_state = before && differ_in_state(now, *before);
  if (new_state) now.state_changed = state_changed_ = std::time(nullptr);
  published_ = std::make_shared<const Snapshot>(std::move(now));
  if (before) publish_queue(*before, new_state);
  for (const JobTransition& transition : transitions) publish_job(transition);
}

void StatusReporter::publish_queue(const Snapshot& before, bool new_state) {
  const Snapshot& after = *published_;
  if (after.disk_trouble.empty() != before.disk_trouble.empty()) {
    log_(after.disk_trouble.empty() ? LogLevel::notice : LogLevel::error,
         after.disk_trouble.empty() ? "The disk takes records again." : after.status.message);
  }
  std::vector<Event::Kind> kinds =
      alarms_.update(after.status, after.counts.sheets_printed, clock_.now());
  if (has_new_warning(after, before)) kinds.push_back(Event::Kind::warning_raised);
  if (new_state) kinds.push_back(Event::Kind::printer_state_changed);
  if (after.config.settings != before.config.settings ||
      after.config.device_uri != before.config.device_uri) {
    kinds.push_back(Event::Kind::printer_config_changed);
  }
  if (after.status.loaded_media != before.status.loaded_media)
    kinds.push_back(Event::Kind::printer_media_changed);
  for (const Event::Kind kind : kinds) events_.add({kind, published_});
}

void StatusReporter::publish_job(const JobTransition& transition) {
  const auto shown = std::make_shared<Job>(transition.job);
  explain(*shown);
  const auto add = [&](Event::Kind kind) { events_.add({kind, published_, shown}); };
  if (shown->sheets_done != transition.old_sheets_done) add(Event::Kind::job_progress);
  if (!transition.old_state) {
    add(Event::Kind::job_created);
  } else if (shown->state != *transition.old_state) {
    add(shown->is_finished() ? Event::Kind::job_completed : Event::Kind::job_state_changed);
  }
}

void StatusReporter::announce(Event::Kind kind) {
  events_.add({kind, std::make_shared<const Snapshot>(snapshot())});
}

void StatusReporter::identify(std::string_view message) {
  notice_ = message.empty() ? "Someone is looking for this printer." : plain_text(message);
  notice_ends_ = clock_.now() + std::chrono::seconds(30);
  log_(LogLevel::info, "Identify: " + notice_);
}

}  // namespace ribbon::queue

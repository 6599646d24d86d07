// Handing sheets to a queue's printers. scheduling/line.h decides; this tells it how things stand,
// and carries its decisions out.

#include <algorithm>

#include "queue/pool.h"
#include "queue/queue.h"

namespace ribbon::queue {
namespace {

/// A lane that is only polling its printer is back within this, and work is left for it.
constexpr std::chrono::milliseconds longest_errand{500};
/// How long a free printer waits for a sheet that it has asked back, before it takes a later one.
constexpr std::chrono::seconds longest_handover{2};
/// How long a pool's printer gets nothing after a fault has cost it a sheet.
constexpr std::chrono::seconds rest_after_setback{5};
/// How long a printer that cannot name its media is asked for one size, when others wait.
constexpr std::chrono::seconds longest_media_try{2};

}  // namespace

int Queue::lane_count() const {
  const std::lock_guard lock(mutex_);
  return static_cast<int>(lanes_.size());
}

std::shared_ptr<print::Printer> Queue::printer_of(int lane) const {
  const std::lock_guard lock(mutex_);
  return is_pool_ ? lanes_.at(lane).member->printer() : printer_;
}

Line Queue::line() const {
  Line line{.pooled = is_pool_, .keeps_order = !driver_.model().photo};
  const bool halted = lanes_stopped_ || !disk_trouble().empty();
  for (const auto& [id, job] : jobs_.all()) {
    if (!job.is_in_line() || job.is_held()) continue;
    const auto last = last_lane_.find(id);
    line.jobs.push_back({.id = id,
                         .medium = job.medium(),
                         .sheets = job.least_sheets(),
                         .tally = job.tally(),
                         .begun = job.started != 0,
                         .shared = job.copies() > 1,
                         .frozen = halted || (config_.paused && !finishing_.contains(id)),
                         .last_printer = last == last_lane_.end() ? -1 : last->second});
  }
  for (const Lane& lane : lanes_) line.printers.push_back(view_of(lane));
  return line;
}

Line::Printer Queue::view_of(const Lane& lane) const {
  const TimePoint now = real_clock().now();
  const Model& model = driver_of(lane).model();
  Line::Printer view;
  // A driver that has given up hears "try now" only with a sheet to try.
  const bool on_trial = lane.member && lane.claims.empty() &&
                        !has_reason(lane.status, Reason::offline) &&
                        lane.member->printer()->is_to_try_now();
  view.ready = (!lane.status.blocked || on_trial) && !(lane.member && lane.member->is_paused()) &&
               !(lane.setback && now - lane.setback_at < rest_after_setback);
  view.free =
      lane.claims.empty() && !lane.serves_another_queue && lane.away_since > now - longest_errand;
  if (model.photo) view.loaded = lane.status.loaded_media.value_or(std::vector<std::string>());
  view.refused = lane.refused_media;
  for (const auto& [id, obstacle] : lane.obstacles) {
    const auto retry = lane.retry_at.find(obstacle.message);
    const bool due = retry == lane.retry_at.end() || retry->second <= now;
    if (obstacle.kind == Wait::shortage) {
      view.resting = view.resting || !due;  // The next job would fare no better.
      continue;
    }
    view.hindered.insert(id);
    if (due) view.due.insert(id);
  }
  for (const auto& claim : lane.claims) view.in_hand.push_back(claim->work.first);
  if (!lane.claims.empty() && lane.status.blocked) {
    const std::optional<TimePoint>& asked = lane.claims.front()->asked_back;
    view.gives_back = !asked || now - *asked < longest_handover;
  }
  view.unsettled = lane.unsettled;
  view.seconds_per_sheet =
      lane.pace.seconds_per_sheet().value_or(60.0 / std::max(model.pages_per_minute, 1));
  view.seconds_into_sheet = lane.pace.seconds_into_sheet(now);
  return view;
}

const Driver& Queue::driver_of(const Lane& lane) const {
  return lane.member ? lane.member->driver() : driver_;
}

/// Nothing while it waits for a sheet that it has asked back, too.
std::optional<SheetId> Queue::sheet_due(int lane) {
  const Line now = line();
  if (now.jobs.empty()) return std::nullopt;
  const Step step = next_step_for(now, lane);
  if (step.kind == Step::Kind::print) return step.sheet;
  if (step.kind == Step::Kind::wait) {
    lanes_[lane].refused_media.clear();  // All have been turned down, so it begins again.
    return std::nullopt;
  }
  for (const auto& claim : lanes_[step.holder].claims) {
    claim->request_stop(StopCause::pause);
    if (!claim->asked_back) claim->asked_back = real_clock().now();
  }
  return std::nullopt;
}

bool Queue::wait_for_work(int lane, Duration timeout, const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  lanes_[lane].away_since = TimePoint::max();
  const bool found = changed_.wait_for(lock, stop, timeout, [&] {
    const bool due = sheet_due(lane).has_value();
    if (!due) lanes_[lane].serves_another_queue = false;
    return due;
  });
  lanes_[lane].away_since = real_clock().now();
  return found;
}

bool Queue::wait_for_printer(int lane, const Status& status) {
  report(lane, status);
  const std::lock_guard lock(mutex_);
  if (!std::exchange(lanes_[lane].serves_another_queue, true)) changed_.notify_all();
  return sheet_due(lane).has_value();
}

std::shared_ptr<Claim> Queue::claim(int lane) {
  const std::lock_guard lock(mutex_);
  lanes_[lane].serves_another_queue = false;
  const std::optional<SheetId> sheet = sheet_due(lane);
  if (!sheet) return nullptr;
  lanes_[lane].last_report = real_clock().now();
  lanes_[lane].pace.begin_sheet(real_clock().now());
  return take(lane, *sheet, false);
}

std::optional<SheetId> Queue::partner_due(int lane) const {
  const std::optional<SheetId> sheet = partner_for(line(), lane);
  return sheet && may_prepare_beside(lanes_[lane], sheet->job) ? sheet : std::nullopt;
}

std::optional<Work> Queue::next_partner(int lane) {
  const std::lock_guard lock(mutex_);
  const std::optional<SheetId> sheet = partner_due(lane);
  return sheet ? std::optional(work_for(lanes_[lane], *sheet)) : std::nullopt;
}

std::shared_ptr<Claim> Queue::claim_partner(int lane, const Work& expected) {
  const std::lock_guard lock(mutex_);
  return partner_due(lane) == expected.first ? take(lane, expected.first, true) : nullptr;
}

std::vector<Work> Queue::coming(int lane, int most) {
  const std::lock_guard lock(mutex_);
  std::vector<Work> coming;
  for (const SheetId sheet : likely_next(line(), lane, most)) {
    if (!may_prepare_beside(lanes_[lane], sheet.job)) break;
    coming.push_back(work_for(lanes_[lane], sheet));
  }
  return coming;
}

/// A job that was being prepared at a death is next prepared alone, so that no other shares the
/// blame for a second.
bool Queue::may_prepare_beside(const Lane& lane, int id) const {
  return jobs_.at(id).deaths == 0 &&
         (lane.claims.empty() || jobs_.at(lane.claims.front()->job_id()).deaths == 0);
}

Work Queue::work_for(const Lane& lane, SheetId sheet) const {
  const Job& job = jobs_.at(sheet.job);
  Work work{sheet, &driver_of(lane), job.options, jobs_.documents(job.id)};
  if (lane.member) {
    work.options = options_on_member(job.options, job.chosen, work.driver->model(),
                                     lane.member->settings().values());
  }
  return work;
}

std::shared_ptr<Claim> Queue::take(int lane, SheetId sheet, bool partner) {
  auto claim = std::make_shared<Claim>();
  claim->work = work_for(lanes_[lane], sheet);
  claim->lane = lane;
  claim->key = key_for(jobs_.at(sheet.job), sheet.sheet);
  claim->is_partner = partner;
  lanes_[lane].claims.push_back(claim);
  // One attempt a second would otherwise fill the log, the disk and the clients' screens.
  if (!lanes_[lane].obstacles.contains(sheet.job)) show_as_printing(*claim);
  changed_.notify_all();
  return claim;
}

/// If the disk will not take this, the claim is stopped before a sheet is fed.
void Queue::show_as_printing(Claim& claim) {
  claim.shown = true;
  Job job = jobs_.at(claim.job_id());
  auto& obstacles = lanes_[claim.lane].obstacles;
  if (const auto passed = obstacles.extract(job.id)) {
    std::erase_if(obstacles, [&](const auto& other) {
      return other.second.message == passed.mapped().message;
    });
  }
  if (job.state != JobState::pending) return;
  job.state = JobState::printing;
  if (job.started == 0) job.started = std::max<std::time_t>(std::time(nullptr), 1);
  record(job);
}

/// Has a printer let go of a sheet that it must not, or cannot, print.
void Queue::make_way(Lane& lane) {
  if (lane.claims.empty()) return;
  const std::string medium = jobs_.at(lane.claims.front()->job_id()).medium();
  bool let_go = lane.member && lane.member->is_paused();
  if (lane.status.blocked && driver_.model().photo) {
    const Line::Printer view = view_of(lane);
    const auto has_other_size = [&](const auto& entry) {
      return entry.second.state == JobState::pending && entry.second.medium() != medium;
    };
    if (!view.loaded.empty()) {
      let_go = let_go || !view.takes(medium);
    } else if (!lane.status.loaded_media &&
               lane.status.reasons == std::vector{Reason::media_needed} &&
               real_clock().now() - lane.blocked_since >= longest_media_try &&
               std::any_of(jobs_.all().begin(), jobs_.all().end(), has_other_size)) {
      lane.refused_media.insert(medium);
      lane.blocked_since = real_clock().now();
      let_go = true;
    }
  }
  if (!let_go) return;
  for (const auto& claim : lane.claims) claim->request_stop(StopCause::pause);
}

}  // namespace ribbon::queue

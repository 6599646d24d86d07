#include "queue/slot_work_source.h"

#include <algorithm>

#include "queue/event/album_prints.h"

namespace ribbon::queue {

SlotWorkSource::SlotWorkSource(std::shared_ptr<QueueCore> core, int slot)
    : core_(std::move(core)), dispatcher_(core_->dispatcher), slot_(slot) {}

std::shared_ptr<print::Printer> SlotWorkSource::printer() const {
  return core_->with_lock([&] { return dispatcher_.slots()[slot_].view()->printer; });
}

bool SlotWorkSource::is_retired() const {
  return core_->with_lock([&] { return dispatcher_.slots()[slot_].is_retired(); });
}

bool SlotWorkSource::has_jobs() const {
  return core_->with_lock([&] { return core_->jobs.unfinished() > 0; });
}

bool SlotWorkSource::is_in_line(int job_id) const {
  return core_->with_lock([&] {
    const auto found = core_->jobs.all().find(job_id);
    return found != core_->jobs.all().end() && found->second.is_in_line();
  });
}

bool SlotWorkSource::wait_for_work(Duration timeout, const std::stop_token& stop) {
  const bool found = core_->wait_for(timeout, stop, [&] {
    dispatcher_.set_waiting_for_work(slot_, true);
    return dispatcher_.has_work(slot_);
  });
  core_->with_lock([&] { dispatcher_.set_waiting_for_work(slot_, false); });
  return found;
}

bool SlotWorkSource::wait_for_printer(const Status& status) {
  report(status);
  // The other printers then wake, and take what was being left for this one.
  core_->update_if([&] { return dispatcher_.begin_waiting_for_port(slot_); });
  return core_->with_lock([&] { return dispatcher_.is_sheet_due(slot_); });
}

std::shared_ptr<Claim> SlotWorkSource::claim() {
  std::shared_ptr<Claim> taken;
  core_->update_if([&] { return (taken = dispatcher_.claim(slot_)) != nullptr; });
  return taken;
}

std::optional<Work> SlotWorkSource::next_partner() const {
  return core_->with_lock([&] { return dispatcher_.next_partner(slot_); });
}

std::shared_ptr<Claim> SlotWorkSource::claim_partner(const Work& expected) {
  std::shared_ptr<Claim> taken;
  core_->update_if([&] { return (taken = dispatcher_.claim_partner(slot_, expected)) != nullptr; });
  return taken;
}

std::vector<Work> SlotWorkSource::upcoming(int most) const {
  return core_->with_lock([&] { return dispatcher_.upcoming(slot_, most); });
}

std::pair<int, int> SlotWorkSource::sheets_left(const Claim& claim) const {
  return core_->with_lock([&] { return dispatcher_.sheets_left(claim); });
}

std::shared_ptr<void> SlotWorkSource::mark_preparing(int job_id) {
  return core_->store.mark_preparing(job_id);
}

void SlotWorkSource::report(const Status& status) {
  core_->update_if([&] {
    const bool new_media = status.loaded_media != dispatcher_.slots()[slot_].status().loaded_media;
    if (!dispatcher_.report(slot_, status)) return false;
    if (new_media) remember_media();
    if (!is_pooled() && core_->state.driver.model().photo)
      core_->change_counts([&](Counts& counts) { counts.watch_ribbon(status); });
    return true;
  });
}

/// A job that comes while the printer is off, or open, is then still made for the right size.
void SlotWorkSource::remember_media() {
  const Settings settings = core_->state.settings();
  const std::string remembered = settings.ready_media({}).front();
  const std::vector<std::string> loaded = settings.ready_media(core_->reporter.printers_status());
  if (core_->state.closed || loaded.empty() || std::ranges::count(loaded, remembered) > 0) return;
  core_->change_config([&](Config& config) { config.settings["media-ready"] = loaded.front(); });
}

void SlotWorkSource::report_unconfirmed(const std::vector<std::uint64_t>& keys) {
  core_->update_if([&] { return dispatcher_.report_unconfirmed(slot_, keys); });
}

/// This also writes what the claim has staged, so that starting a job takes one write.
void SlotWorkSource::opened(const Claim& claim, int sheets, std::string_view note) {
  core_->update([&] { core_->jobs.set_sheet_count(claim.job_id(), sheets, note); });
  core_->save_best_effort({claim.job_id()});
}

void SlotWorkSource::began_sheet(const Claim& claim, print::Sheets& sheets, int sheet,
                                 std::shared_ptr<const Page> page) {
  const std::optional<Job> job = core_->with_lock([&] {
    const bool kept = core_->state.settings().get("album") == "true";
    return kept ? std::optional(core_->jobs.at(claim.job_id())) : std::nullopt;
  });
  if (!job) return;
  if (auto kept = print_for_album(*job, claim.work, sheets, sheet, std::move(page)))
    core_->album->prepare(std::move(*kept));
}

void SlotWorkSource::printed(Claim& claim, int count, std::string_view note) {
  // The album has had all the time that the sheet took. A disk that needs more must not stop a
  // print.
  if (core_->album) core_->album->wait_until_written(std::chrono::seconds(2));
  core_->save_best_effort(core_->update([&] {
    dispatcher_.printed(claim, count, note);
    if (is_pooled()) core_->change_counts([&](Counts& counts) { counts.add(count); });
    core_->state.sheets_being_counted = is_pooled() ? 0 : count;
  }));
}

void SlotWorkSource::release(const Claim& claim, const std::exception* failure) {
  core_->save_best_effort(core_->update([&] { dispatcher_.release_claim(claim, failure); }));
}

}  // namespace ribbon::queue

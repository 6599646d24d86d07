#include "queue/queue.h"

#include <fmt/format.h>

#include <algorithm>

#include "queue/intake/assumed_media.h"
#include "queue/pool_limits.h"
#include "queue/queue_core.h"
#include "queue/slot_work_source.h"

namespace ribbon::queue {
namespace {

/// For a change that must take effect whether or not the disk can take it.
SaveWarning update_and_save(QueueCore& core, const std::function<void()>& change) {
  const std::optional<std::string> failure = core.save_best_effort(core.update(change));
  if (!failure) return std::nullopt;
  return fmt::format("This has taken effect, but could not be stored, so a restart may undo it. {}",
                     *failure);
}

}  // namespace

Queue::Queue(const Context& context, const Driver& driver, const Config& config,
             const std::filesystem::path& directory, std::shared_ptr<print::Printer> printer)
    : id_(config.id),
      uuid_(config.uuid),
      name_(config.name),
      driver_(driver),
      is_pool_(config.is_pool()),
      core_(std::make_shared<QueueCore>(context, driver, config, directory, std::move(printer))) {}

std::string Queue::device_uri() const {
  return core_->with_lock([&] { return core_->state.config.device_uri; });
}

std::shared_ptr<print::Printer> Queue::printer() const {
  return is_pool_ ? nullptr : core_->view->get()->printer;
}

std::shared_ptr<const simulators::SimulatedPrinter> Queue::simulator() const {
  const auto own = printer();
  if (!own || own->simulated() == nullptr) return nullptr;
  return {own, own->simulated()};
}

std::optional<Membership> Queue::membership_of(const Queue& other) const {
  if (!is_pool_) return std::nullopt;
  return core_->with_lock([&]() -> std::optional<Membership> {
    for (const PrinterSlot& slot : core_->dispatcher.slots()) {
      if (slot.view()->queue_id != other.id_) continue;
      const std::vector<SheetId>& awaited = slot.unconfirmed();
      return Membership{slot.is_former_member(), awaited.empty() ? 0 : awaited.front().job};
    }
    return std::nullopt;
  });
}

Snapshot Queue::snapshot() const {
  return core_->with_lock([&] { return core_->reporter.snapshot(); });
}

Settings Queue::settings() const {
  return core_->with_lock([&] { return core_->state.settings(); });
}

Settings Queue::settings_for_guests() const { return queue::settings_for_guests(*core_); }

std::string Queue::pool_for_guests() const { return queue::pool_for_guests(*core_); }

SaveWarning Queue::pause(bool after_job) {
  return update_and_save(*core_, [&] {
    core_->change_config([](Config& config) { config.paused = true; });
    core_->dispatcher.pause(after_job);
  });
}

SaveWarning Queue::resume() {
  return update_and_save(*core_, [&] {
    core_->change_config([](Config& config) { config.paused = false; });
    core_->dispatcher.try_now();
  });
}

void Queue::accept_jobs(bool accepting) {
  core_->save_config_or_throw([&](Config& config) { config.accepting = accepting; });
}

void Queue::hold_new_jobs(bool on) {
  core_->save_config_or_throw([&](Config& config) { config.hold_new_jobs = on; });
  update_and_save(*core_, [&] { core_->jobs.expire_holds(core_->state.config.hold_new_jobs); });
}

void Queue::identify(std::string_view message) {
  core_->update([&] { core_->reporter.identify(message); });
}

void Queue::reset_trip() {
  core_->save_counts_or_throw([now = std::time(nullptr)](Counts& counts) {
    counts.trip_sheets = 0;
    counts.trip_started = now;
  });
}

void Queue::new_ribbon() {
  core_->save_counts_or_throw([](Counts& counts) { counts.sheets_on_ribbon = 0; });
}

/// It needs no room on the disk to take effect, since cancelling is how a full disk is emptied.
SaveWarning Queue::cancel(int id) {
  return update_and_save(*core_,
                         [&] { core_->jobs.cancel(id, !core_->dispatcher.claims_on(id).empty()); });
}

SaveWarning Queue::cancel_all(const std::function<bool(const Job&)>& chosen) {
  std::vector<Job> doomed = jobs();
  std::erase_if(doomed, [&](const Job& each) { return each.is_finished() || !chosen(each); });
  // All at once, or the printer would go on with the later ones while the first are stored.
  return update_and_save(*core_, [&] {
    for (const Job& each : doomed) {
      const auto now = core_->jobs.all().find(each.id);
      if (now == core_->jobs.all().end() || now->second.is_finished()) continue;
      core_->jobs.cancel(each.id, !core_->dispatcher.claims_on(each.id).empty());
    }
  });
}

void Queue::hold(int id, By by, std::time_t until) {
  const auto held = [&] {
    return core_->jobs.held(id, by, until, core_->reporter.snapshot().status.blocked);
  };
  core_->save_job_or_throw(id, held, {}, [&] {
    if (core_->jobs.at(id).is_held()) core_->dispatcher.stop_claims(id, StopCause::pause);
  });
}

void Queue::release(int id, By by) {
  core_->save_job_or_throw(id, [&] { return core_->jobs.released(id, by); });
}

Job Queue::job(int id) const {
  return core_->with_lock([&] { return core_->reporter.job(id); });
}

std::vector<Job> Queue::jobs() const {
  return core_->with_lock([&] { return core_->reporter.jobs(); });
}

std::vector<StoredDocument> Queue::documents(int id) const {
  return core_->with_lock([&] { return core_->jobs.documents(id); });
}

void Queue::keep_announced_name(const std::string& name) {
  core_->save_best_effort(core_->update_if([&] {
    if (name == core_->state.config.announced_name() || core_->state.closed) return false;
    core_->log(
        LogLevel::warning,
        fmt::format("Its name is taken on the network, or too long, so it appears as {}.", name));
    core_->change_config([&](Config& config) { config.alias = name; });
    return true;
  }));
}

album::Album& Queue::album() const {
  if (!core_->album) throw Refusal(Refusal::Cause::not_found, "Only a photo printer has an album.");
  return *core_->album;
}

void Queue::configure(const Options& changes) {
  // Checking a profile takes too long for the lock. The registry makes one change at a time.
  const Options after = settings().changed(changes);
  const auto apply = [&](Config& config) {
    for (const auto& change : changes) {
      config.settings.erase(change.first);
      if (const auto value = after.find(change.first); value != after.end())
        config.settings.insert(*value);
    }
  };
  core_->save_config_or_throw(apply, [&] { core_->dispatcher.retry_deferred_jobs(); });
  update_and_save(*core_, [&] { core_->prune(); });
}

void Queue::set_device_uri(const std::string& uri) {
  core_->save_config_or_throw([&](Config& config) { config.device_uri = uri; });
}

void Queue::use_printer(const std::shared_ptr<print::Printer>& printer) {
  // Held until the lock is released, since closing a device can take long.
  const std::shared_ptr<print::Printer> old = this->printer();
  const auto replace_printer = [&] {
    if (printer == old) return;
    core_->set_printer(printer);
    core_->dispatcher.stop_all_claims(StopCause::shutdown);
  };
  core_->save_config_or_throw([uri = printer->uri()](Config& config) { config.device_uri = uri; },
                              replace_printer);
}

void Queue::use_members(const Members& members, const Members& others) {
  const auto views_of = [](const Members& queues) {
    PublishedViews views;
    for (const auto& each : queues) views.push_back(each->core_->view);
    return views;
  };
  core_->update([&] { core_->dispatcher.use_printers(views_of(members), views_of(others)); });
  std::vector<std::shared_ptr<QueueCore>> cores;
  for (const auto& member : members) cores.push_back(member->core_);
  link_pool(core_, cores);
}

void Queue::listen_to_printers() {
  for (const auto& source : work_sources()) source->printer()->listen(core_);
}

std::vector<std::unique_ptr<WorkSource>> Queue::work_sources() {
  std::vector<std::unique_ptr<WorkSource>> sources(
      core_->with_lock([&] { return core_->dispatcher.slots().size(); }));
  for (int slot = 0; auto& source : sources)
    source = std::make_unique<SlotWorkSource>(core_, slot++);
  return sources;
}

void Queue::stop_dispatching(StopCause cause) {
  core_->update([&] { core_->dispatcher.stop(cause); });
}

void Queue::start_dispatching() {
  core_->update([&] { core_->dispatcher.start(); });
}

void Queue::close(StopCause cause) {
  core_->update([&] {
    core_->state.closed = true;
    core_->dispatcher.stop(cause);
  });
}

void Queue::announce(Event::Kind kind) {
  core_->update([&] { core_->reporter.announce(kind); });
}

void Queue::drop_kept_documents() {
  update_and_save(*core_, [&] { core_->prune({{}, 0, core_->context.limits.remembered_jobs}); });
  core_->store.check_disk();
}

void Queue::run_timers() {
  core_->update_if([&] {
    if (core_->state.closed) return false;
    core_->dispatcher.run_timers();
    replace_assumed_media(core_->jobs, core_->state.settings(), core_->reporter.printers_status());
    core_->jobs.expire_uploads();
    core_->jobs.expire_holds(core_->state.config.hold_new_jobs);
    core_->prune();
    return true;
  });
}

void Queue::save_changes() { core_->save_changes(); }

}  // namespace ribbon::queue

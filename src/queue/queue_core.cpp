#include "queue/queue_core.h"

#include <fmt/format.h>

#include <exception>

#include "queue/event/album_prints.h"

namespace ribbon::queue {

QueueCore::QueueCore(const Context& shared, const Driver& driver, Config config,
                     const std::filesystem::path& directory,
                     std::shared_ptr<print::Printer> printer)
    : name_(config.name),
      context(shared),
      view(printer ? std::make_shared<PublishedView>() : nullptr),
      store(directory, context.spool, named_log()),
      album(driver.model().photo ? std::make_unique<album::Album>(directory / "album", named_log())
                                 : nullptr),
      state{driver, context.state_directory, std::move(config), store.load_counts(context.log)},
      jobs(store.load_jobs(named_log()), context.limits, context.clock, deferred_log()),
      admission(state, jobs, context.limits),
      dispatcher(state, jobs, context.clock, deferred_log()),
      reporter(state, jobs, dispatcher, context.events, context.clock, deferred_log()) {
  if (printer) {
    set_printer(std::move(printer));
    dispatcher.use_printers({view});
  }
  store.check_disk();
  save_best_effort(update([] {}));
}

Log QueueCore::named_log() const {
  return [this](LogLevel level, std::string_view line) {
    context.log(level, fmt::format("[{}] {}", name_, line));
  };
}

Log QueueCore::deferred_log() {
  return [this](LogLevel level, std::string_view line) { log(level, line); };
}

void QueueCore::log(LogLevel level, std::string_view line) { log_lines_.emplace_back(level, line); }

bool QueueCore::wait_for(Duration timeout, const std::stop_token& stop,
                         const std::function<bool()>& ready) {
  std::unique_lock lock(mutex_);
  return changed_.wait_for(lock, stop, timeout, ready);
}

std::vector<int> QueueCore::update(const std::function<void()>& change) {
  return update_if([&] {
    change();
    return true;
  });
}

std::vector<int> QueueCore::update_if(const std::function<bool()>& change) {
  std::unique_lock lock(mutex_);
  std::exception_ptr failure;
  try {
    if (!change()) return {};
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  publish();
  // Jobs come first, since a sheet that is not stored may print twice.
  std::vector<int> records(staged_now_.rbegin(), staged_now_.rend());
  staged_now_.clear();
  const auto lines = std::exchange(log_lines_, {});
  lock.unlock();
  for (const auto& [level, line] : lines) named_log()(level, line);
  if (failure) std::rethrow_exception(failure);
  return records;
}

void QueueCore::publish() {
  if (album) update_album();
  const std::vector<JobTransition> transitions = stage_job_changes();
  bool any_ended = false;
  for (const JobTransition& transition : transitions) {
    dispatcher.follow(transition.job);
    any_ended = any_ended || transition.job.is_finished();
  }
  if (any_ended) {
    prune();
    stage_job_changes();
  }
  state.disk_trouble = store.trouble();
  if (!state.disk_trouble.empty()) dispatcher.stop_all_claims(StopCause::pause);
  reporter.publish(transitions);
  if (jobs.unfinished() > 0) changed_.notify_all();
}

void QueueCore::update_album() {
  album->set_share(state.settings().number("album-size") * std::uint64_t{mebibyte});
  album->settle([&](const album::Entry& entry) { return outcome_of(entry, jobs); });
  state.album = album->usage();
}

std::vector<JobTransition> QueueCore::stage_job_changes() {
  JobChanges changes = jobs.take_changes();
  for (const int id : changes.unsaved) {
    store.stage(jobs.at(id), jobs.now());
    staged_now_.insert(id);
  }
  for (auto& [id, files] : changes.dropped_files) {
    store.stage_deletion(id, std::move(files));
    staged_now_.insert(id);
  }
  for (const int id : changes.forgotten) {
    store.stage_removal(id);
    staged_now_.insert(id);
  }
  return std::move(changes.transitions);
}

std::optional<std::string> QueueCore::save_best_effort(const std::vector<int>& records) {
  std::optional<std::string> any_failure;
  for (const int record : records) {
    std::optional<std::string> failure = store.flush(record);
    if (!failure) continue;
    any_failure = std::move(failure);
    // On the disk a job that has ended still waits, and with its documents it would print after a
    // restart.
    const std::vector<int> dropped = update([&] {
      const auto job = jobs.all().find(record);
      if (job != jobs.all().end() && job->second.state >= JobState::stopping)
        jobs.drop_documents(record);
    });
    for (const int id : dropped) store.flush(id);
  }
  update_if([&] { return state.disk_trouble != store.trouble(); });
  return any_failure;
}

void QueueCore::save_changes() {
  store.check_disk();
  save_best_effort(store.staged_records());
}

void QueueCore::save_job_or_throw(int id, const std::function<Job()>& changed,
                                  const std::vector<JobFile>& new_files,
                                  const std::function<void()>& then) {
  const KeyedMutex::Lock writing = store.lock(id);
  const auto [job, now] = with_lock([&] { return std::pair(changed(), jobs.now()); });
  store.save_or_throw(job, now, new_files);
  update([&] {
    try {
      jobs.accept(changed(), new_files);
    } catch (const Refusal&) {
      store.stage(jobs.at(id), jobs.now());  // It undoes what has just been written.
      throw;
    }
    if (store.is_staged(id)) store.stage(jobs.at(id), jobs.now());
    if (then) then();
  });
}

void QueueCore::save_config_or_throw(const std::function<void(Config&)>& change,
                                     const std::function<void()>& then) {
  const KeyedMutex::Lock writing = store.lock(QueueStore::config_record);
  store.save_or_throw(with_lock([&] {
    check_open();
    Config changed = state.config;
    change(changed);
    return changed;
  }));
  update([&] {
    change(state.config);
    note_config_change();
    if (store.is_staged(QueueStore::config_record)) store.stage(state.config);
    if (then) then();
  });
}

void QueueCore::save_counts_or_throw(const std::function<void(Counts&)>& change) {
  const KeyedMutex::Lock writing = store.lock(QueueStore::counts_record);
  store.save_or_throw(with_lock([&] {
    check_open();
    Counts changed = state.counts;
    change(changed);
    return changed;
  }));
  update([&] {
    change(state.counts);
    if (store.is_staged(QueueStore::counts_record)) store.stage(state.counts);
  });
}

void QueueCore::check_open() const {
  if (state.closed)
    throw Refusal(Refusal::Cause::not_found, "The printer has been deleted or shut down.");
}

void QueueCore::change_config(const std::function<void(Config&)>& change) {
  check_open();
  change(state.config);
  note_config_change();
  store.stage(state.config);
  staged_now_.insert(QueueStore::config_record);
}

void QueueCore::note_config_change() {
  reporter.note_config_change();
  if (view) set_printer(view->get()->printer);
}

void QueueCore::change_counts(const std::function<void(Counts&)>& change) {
  const Counts before = state.counts;
  change(state.counts);
  if (state.counts == before) return;
  store.stage(state.counts);
  staged_now_.insert(QueueStore::counts_record);
}

void QueueCore::set_printer(std::shared_ptr<print::Printer> printer) {
  const Config& config = state.config;
  view->set({config.id, config.name, std::move(printer), config.paused, config.settings});
}

void QueueCore::prune() {
  prune({std::chrono::minutes(state.settings().number("keep-minutes")),
         context.limits.kept_documents, context.limits.remembered_jobs});
}

void QueueCore::prune(const JobTable::Retention& keep) {
  jobs.prune(keep, [&](const Job& job) {
    return store.is_staged(job.id) || admission.still_counts(job) ||
           !dispatcher.claims_on(job.id).empty();
  });
}

/// A printer's own queue counts every sheet, whoever sent it. A pool counts only its own.
void QueueCore::sheets_out(const print::Printer& printer, std::uint64_t key, int count, bool late) {
  save_best_effort(update_if([&] {
    const std::optional<int> slot = dispatcher.slot_of(printer);
    const bool pooled = state.config.is_pool();
    if (!slot || (pooled && !late)) return false;
    if (!late) state.sheets_being_counted = 0;
    const int own = late ? dispatcher.printed_late(*slot, key, count) : 0;
    if (const int counted = pooled ? own : count; counted > 0)
      change_counts([&](Counts& counts) { counts.add(counted); });
    return true;
  }));
}

}  // namespace ribbon::queue

#pragma once

#include <condition_variable>
#include <mutex>

#include "album/album.h"
#include "queue/context.h"
#include "queue/intake/admission.h"
#include "queue/jobs/queue_store.h"
#include "queue/status/status_reporter.h"

namespace ribbon::queue {

/// A queue's parts, and the one lock that guards them. Clients reach it through Queue, and
/// printers' threads through SlotWorkSource.
///
/// Nothing touches the disk under that lock. A change is made in memory, and its record is staged
/// and written afterwards; or, if it must not take effect unstored, it is written first.
class QueueCore final : public print::SheetListener,
                        public std::enable_shared_from_this<QueueCore> {
 public:
  QueueCore(const Context& shared, const Driver& driver, Config config,
            const std::filesystem::path& directory, std::shared_ptr<print::Printer> printer);

  /// Calls `action` under the lock. A change that is to be stored or published needs update().
  template <typename Action>
  auto with_lock(const Action& action) const {
    const std::lock_guard lock(mutex_);
    return action();
  }
  /// Waits, without the lock, until `ready`, which is called with it.
  bool wait_for(Duration timeout, const std::stop_token& stop, const std::function<bool()>& ready);

  /// Calls `change` under the lock, and publishes the outcome. Returns the records that it has
  /// staged, which save_changes() writes unless the caller does.
  std::vector<int> update(const std::function<void()>& change);
  /// Likewise, but does nothing more if `change` returns false.
  std::vector<int> update_if(const std::function<bool()>& change);
  /// Writes the records, if they are staged. Returns the reason if the disk refused one.
  std::optional<std::string> save_best_effort(const std::vector<int>& records);
  /// Writes everything that is staged.
  void save_changes();

  // For a change that takes effect only if it is stored. It is worked out under the lock twice:
  // before the write, and again after it, since a printer may have moved on meanwhile. `then` is
  // called in the same hold of the lock as the second.
  void save_job_or_throw(int id, const std::function<Job()>& changed,
                         const std::vector<JobFile>& new_files = {},
                         const std::function<void()>& then = {});
  void save_config_or_throw(const std::function<void(Config&)>& change,
                            const std::function<void()>& then = {});
  void save_counts_or_throw(const std::function<void(Counts&)>& change);

  // The rest needs the lock, and whatever makes a change must be called within update().
  /// Throws Refusal once the queue is closed.
  void check_open() const;
  /// These two take effect whether or not the disk can take them.
  void change_config(const std::function<void(Config&)>& change);
  void change_counts(const std::function<void(Counts&)>& change);
  void set_printer(std::shared_ptr<print::Printer> printer);
  void prune();
  void prune(const JobTable::Retention& keep);
  void log(LogLevel level, std::string_view line);

  void sheets_out(const print::Printer& printer, std::uint64_t key, int count, bool late) override;

 private:
  [[nodiscard]] Log deferred_log();
  [[nodiscard]] Log named_log() const;
  void note_config_change();
  void publish();
  void update_album();
  std::vector<JobTransition> stage_job_changes();

  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  /// Until the lock is released, since the log is a file too.
  std::vector<std::pair<LogLevel, std::string>> log_lines_;
  std::set<int> staged_now_;
  const std::string name_;

 public:
  const Context& context;
  /// Null for a pool. It needs no lock, and neither does the store.
  const std::shared_ptr<PublishedView> view;
  QueueStore store;
  /// Null unless the model prints photos. It has a lock of its own, and never takes the queue's.
  const std::unique_ptr<album::Album> album;
  /// Held while a job or a document is checked against the limits and stored, so that the limits
  /// are exact and jobs join the queue in the order of their IDs. No printer's thread takes it.
  std::mutex intake_mutex;

  /// A pool's members, or the pools that a printer's queue is in. See pool_limits.h.
  std::vector<std::weak_ptr<QueueCore>> linked;
  QueueState state;
  JobTable jobs;
  Admission admission;
  Dispatcher dispatcher;
  StatusReporter reporter;
};

}  // namespace ribbon::queue

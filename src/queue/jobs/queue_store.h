#pragma once

#include <functional>

#include "queue/config.h"
#include "queue/counts.h"
#include "queue/jobs/job_files.h"

namespace ribbon::queue {

/// A queue's directory: its configuration, its counts and its jobs. Any thread may use it.
///
/// A record is named by its job's ID, or by one of the constants below. Each has a lock of its own,
/// so no thread waits while a record that it does not need is synced.
class QueueStore {
 public:
  static constexpr int config_record = -1;
  static constexpr int counts_record = -2;

  /// `log` hears of a job whose progress cannot be saved.
  QueueStore(const std::filesystem::path& directory, storage::Spool& spool, Log log);

  [[nodiscard]] StoredJobs load_jobs(const Log& log) const { return job_files_.load(log); }
  [[nodiscard]] Counts load_counts(const Log& log) const;
  [[nodiscard]] std::shared_ptr<void> mark_preparing(int id) {
    return job_files_.mark_preparing(id);
  }

  // For a change that takes effect only if it is stored. Hold the record's lock until it has.
  [[nodiscard]] KeyedMutex::Lock lock(int record) { return {writing_, record}; }
  void save_or_throw(const Job& job, SteadyDate now, const std::vector<JobFile>& new_files) const;
  void save_or_throw(const Config& config) const;
  void save_or_throw(const Counts& counts) const;

  // For a change that has taken effect. These only note it in memory, in the place of whatever was
  // staged for the record before, and so may be called under the queue's lock.
  void stage(const Job& job, SteadyDate now);
  void stage(const Config& config);
  void stage(const Counts& counts);
  void stage_removal(int id);
  /// They are deleted after the job's record has been written, once nobody reads them any more.
  void stage_deletion(int id, std::vector<JobFile> files);
  [[nodiscard]] bool is_staged(int record) const;
  [[nodiscard]] std::vector<int> staged_records() const;
  /// Why something that is staged cannot be written, or empty.
  [[nodiscard]] std::string trouble() const;

  /// Writes what is staged for the record. If the disk refuses, it stays staged, and the reason is
  /// returned.
  std::optional<std::string> flush(int record);
  /// Deletes the documents that have been let go, renews the spool's reserve, and finds out whether
  /// the disk has become read-only.
  void check_disk();

 private:
  using Write = std::function<void()>;
  using Files = std::vector<std::shared_ptr<storage::SpoolFile>>;
  struct Staged {
    Write write;
    Files to_delete;
  };

  void stage_write(int record, Write write);
  void delete_unused_files();

  const std::filesystem::path directory_;
  storage::Spool& spool_;
  const Log log_;
  JobFiles job_files_;
  KeyedMutex writing_;

  mutable std::mutex mutex_;  ///< Guards the rest, and is never held across a system call.
  std::map<int, Staged> staged_;
  std::map<int, std::string> failures_;  ///< By record.
  /// Held here while others read them, so that no printer's thread is the one to delete them.
  Files dropped_;
  bool read_only_ = false;
};

}  // namespace ribbon::queue

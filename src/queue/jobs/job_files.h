#pragma once

#include <filesystem>
#include <map>

#include "core/log.h"
#include "queue/jobs/keyed_mutex.h"
#include "queue/jobs/stored_jobs.h"

namespace ribbon::queue {

/// The directory of a queue's jobs: each is ID.json, beside its documents and their passwords.
/// Different jobs may be written at the same time.
class JobFiles {
 public:
  JobFiles(std::filesystem::path directory, storage::Spool& spool);

  /// Also deletes what a crash left half done.
  [[nodiscard]] StoredJobs load(const Log& log) const;
  /// Stores the job, and `new_files` as the last of its documents. If it throws, the old record
  /// stands. Either way a finished job's passwords are deleted.
  void save(const Job& job, SteadyDate now, const std::vector<JobFile>& new_files = {}) const;
  void remove(int id) const;
  /// Leaves a mark on the disk for as long as any result for this job is held.
  [[nodiscard]] std::shared_ptr<void> mark_preparing(int id);

 private:
  void load_job(int id, StoredJobs& stored, const Log& log) const;
  [[nodiscard]] std::vector<JobFile> load_documents(const Job& job) const;
  void delete_strays(int id, std::size_t from) const;
  void delete_passwords(const Job& job) const;
  void count_mark(int id, int change);
  [[nodiscard]] std::filesystem::path path_of(int id, std::string_view suffix) const;
  [[nodiscard]] std::filesystem::path path_of(int id, std::string_view kind,
                                              std::size_t index) const;

  const std::filesystem::path directory_;
  storage::Spool& spool_;
  KeyedMutex marking_;
  std::mutex marks_mutex_;
  std::map<int, int> marks_;  ///< How many are held, by job.
};

}  // namespace ribbon::queue

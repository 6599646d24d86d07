#pragma once

#include <set>

#include "queue/job.h"
#include "queue/log.h"
#include "queue/storage/spool.h"

namespace ribbon::queue {

/// One queue's jobs, oldest first, each on disk as ID.json and ID.document. Not thread-safe.
class JobList {
 public:
  /// Loads what is stored. A job that was printing is pending again, with its progress.
  JobList(std::filesystem::path directory, Spool& spool, Log log);

  [[nodiscard]] const std::map<int, Job>& all() const { return jobs_; }
  /// Throws Refusal if there is no such job.
  [[nodiscard]] const Job& at(int id) const;
  [[nodiscard]] int next_id() const { return highest_id_ + 1; }
  [[nodiscard]] int unfinished() const;
  /// Null once it has been dropped. The file lasts as long as someone holds it.
  [[nodiscard]] std::shared_ptr<const SpoolFile> document(int id) const;

  /// Stores a new or changed job, and its document if that is given. If it throws, nothing has
  /// changed: a client hears of a change only when it is on the disk.
  const Job& commit(Job job, std::unique_ptr<SpoolFile> document = nullptr);
  /// For what has happened whether or not the disk can take it. A failure is only logged.
  void record(const Job& job);
  /// Tries again to store what record() could not.
  void catch_up();

  /// Drops the documents of the jobs that finished by `finished_by`, and of all but the latest
  /// `documents`; and forgets all but the latest `records` finished jobs.
  void prune(std::time_t finished_by, int documents, int records);

 private:
  void load(int id);
  void drop_document(int id);

  std::filesystem::path directory_;
  Spool& spool_;
  Log log_;
  std::map<int, Job> jobs_;
  std::map<int, std::shared_ptr<SpoolFile>> documents_;
  std::set<int> unsaved_;
  int highest_id_ = 0;
};

}  // namespace ribbon::queue

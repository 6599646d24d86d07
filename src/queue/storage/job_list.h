#pragma once

#include <set>

#include "core/log.h"
#include "queue/job_request.h"

namespace ribbon::queue {

/// One queue's jobs, oldest first, each on disk as ID.json beside its documents. Not thread-safe.
class JobList {
 public:
  /// Loads what is stored. A job that was printing is pending again, with its progress, unless it
  /// is set aside because the server has died twice while preparing it.
  JobList(std::filesystem::path directory, storage::Spool& spool, Log log,
          SteadyCalendar calendar = SteadyCalendar());

  [[nodiscard]] const std::map<int, Job>& all() const { return jobs_; }
  /// Throws Refusal if there is no such job.
  [[nodiscard]] const Job& at(int id) const;
  [[nodiscard]] int next_id() const { return highest_id_ + 1; }
  [[nodiscard]] int unfinished() const;
  /// Empty once they have been dropped.
  [[nodiscard]] std::vector<StoredDocument> documents(int id) const;
  /// It goes on from the stored jobs' dates.
  [[nodiscard]] SteadyDate now() const { return calendar_.now(); }

  /// Stores a new or changed job, and the last of its documents if those are given. If it throws,
  /// nothing has changed: a client hears of a change only when it is on the disk.
  const Job& commit(Job job, std::vector<Upload> documents = {});
  /// For what has happened whether or not the disk can take it. Returns false if it could not.
  bool record(const Job& job);
  /// Tries again to store what record() could not.
  void catch_up();
  /// Why some job is not stored, or nothing.
  [[nodiscard]] const std::string& trouble() const { return trouble_; }

  /// Leaves a mark on the disk for as long as any result for this job is held.
  [[nodiscard]] std::shared_ptr<void> mark_as_preparing(int id) const;

  struct Retention {
    SteadyDate documents_for{};
    int documents = 0;  ///< Of so many jobs, those that finished last; like the next.
    int records = 0;
  };
  /// Drops finished jobs' documents and records, but no record that is `needed`.
  void prune(const Retention& keep, const std::function<bool(const Job&)>& needed);

 private:
  struct File {
    std::shared_ptr<storage::SpoolFile> content;
    std::string password;
  };

  /// Returns when the record was written.
  std::optional<Stamp> load(int id);
  void load_documents(Job& job);
  void delete_strays(int id, std::size_t from) const;
  void recover(Job job);
  void erase_passwords(const Job& job);
  void drop_documents(int id);
  [[nodiscard]] std::filesystem::path path_of(int id, std::string_view suffix) const;
  [[nodiscard]] std::filesystem::path path_of(int id, std::string_view kind,
                                              std::size_t index) const;

  std::filesystem::path directory_;
  storage::Spool& spool_;
  Log log_;
  SteadyCalendar calendar_;
  std::map<int, Job> jobs_;
  std::map<int, std::vector<File>> files_;
  mutable std::map<int, std::weak_ptr<void>> marks_;
  std::set<int> unsaved_;
  std::string trouble_;
  int highest_id_ = 0;
};

}  // namespace ribbon::queue

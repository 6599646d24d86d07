#pragma once

#include <functional>
#include <map>
#include <set>
#include <utility>

#include "core/log.h"
#include "core/refusal.h"
#include "queue/job_request.h"
#include "queue/jobs/stored_jobs.h"
#include "queue/queue_limits.h"

namespace ribbon::queue {

/// A job's state or progress has changed.
struct JobTransition {
  std::optional<JobState> old_state;  ///< Nothing for a job that is new.
  int old_sheets_done = 0;
  Job job;
};

/// What has happened in a JobTable, and is yet to be published and stored.
struct JobChanges {
  std::vector<JobTransition> transitions;
  std::set<int> unsaved;
  std::map<int, std::vector<JobFile>> dropped_files;
  std::set<int> forgotten;
};

/// One queue's jobs, oldest first, with their upload deadlines and holds. It is the only code that
/// sets a job's state. It never touches the disk, and is not thread-safe.
class JobTable {
 public:
  /// A job that was printing is pending again, with its progress, unless it is set aside because
  /// the server has died twice while preparing it.
  JobTable(StoredJobs stored, const Limits& limits, const Clock& clock, Log log,
           std::time_t today = std::time(nullptr));

  [[nodiscard]] const std::map<int, Job>& all() const { return jobs_; }
  /// Throws Refusal if there is no such job.
  [[nodiscard]] const Job& at(int id) const;
  [[nodiscard]] int next_id() const { return highest_id_ + 1; }
  [[nodiscard]] int unfinished() const;
  /// Empty once they have been dropped.
  [[nodiscard]] std::vector<StoredDocument> documents(int id) const;
  /// It goes on from the stored jobs' dates.
  [[nodiscard]] SteadyDate now() const { return calendar_.now(); }

  // A client's change must be stored before it takes effect. So each of these returns the job as
  // it would be, or throws Refusal, and accept() takes the result once it is on the disk.
  /// `until` is a date, or 0. The owner can hold a job that is printing if its printer is blocked.
  [[nodiscard]] Job held(int id, By by, std::time_t until, bool printer_blocked) const;
  [[nodiscard]] Job released(int id, By by) const;
  /// The incoming job with more documents. After the `last`, it waits to be printed.
  [[nodiscard]] static Job with_documents(Job job, const std::vector<Document>& documents,
                                          bool last);
  void set_hold_time(Job& job, std::time_t until) const;
  void accept(Job job, std::vector<JobFile> new_files = {});

  /// The job does not expire until a document is accepted. Throws Refusal if it cannot take one.
  void begin_upload(int id);
  /// Throws Refusal if a document for the job is on its way.
  void check_no_upload(int id) const;

  // These take effect at once, and are stored afterwards.
  /// `claimed` says that a printer has the job, which then stops after the sheet in progress.
  void cancel(int id, bool claimed);
  void finish(int id, JobState state, std::string_view message);
  void fail(int id, const std::exception& failure);
  void start_printing(int id);
  void set_sheet_count(int id, int sheets, std::string_view note);
  void set_options(int id, Options options);
  /// The job's size is no longer an assumed one.
  void settle_media(int id, const std::string& medium);
  /// `member` is the name of the pool's printer that made the sheets, or empty.
  void add_printed(int id, int first_sheet, int count, const std::string& member,
                   std::string_view note);
  /// Gives a job that no printer has its next state. One that `carries_on` is about to be claimed
  /// again, and stays as it is.
  void update_job_state(int id, bool carries_on);
  void expire_uploads();
  /// Ends the timed holds that are due, and those of Hold-New-Jobs unless `holding_new_jobs`.
  void expire_holds(bool holding_new_jobs);

  struct Retention {
    SteadyDate documents_for{};
    int documents = 0;  ///< Of so many jobs, those that finished last; like the next.
    int records = 0;
  };
  /// Drops finished jobs' documents and records, but no record that is `needed`.
  void prune(const Retention& keep, const std::function<bool(const Job&)>& needed);
  void drop_documents(int id);

  /// All since the last call.
  JobChanges take_changes() { return std::exchange(changes_, {}); }

 private:
  void recover(int id, bool was_preparing);
  void replace(Job job);
  void change(Job job);

  const Limits& limits_;
  const Clock& clock_;
  Log log_;
  SteadyCalendar calendar_;
  std::map<int, Job> jobs_;
  std::map<int, std::vector<JobFile>> files_;
  std::map<int, TimePoint> document_due_;  ///< TimePoint::max() during an upload.
  int highest_id_ = 0;
  JobChanges changes_;
};

}  // namespace ribbon::queue

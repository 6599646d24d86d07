#pragma once

#include <condition_variable>
#include <mutex>

#include "print/printer.h"
#include "queue/config.h"
#include "queue/settings.h"
#include "queue/storage/job_list.h"

namespace ribbon::queue {

/// What all queues share.
struct Context {
  std::filesystem::path state_directory;
  Limits limits;
  Log log;
  Spool& spool;
};

/// A job as a client asks for it.
struct JobRequest {
  std::string name;
  Sender sender;
  Options options;
  bool hold = false;
  bool guest = false;
};

/// A queue at one moment.
struct Snapshot {
  Config config;
  Status status;
  bool printing = false;
  int waiting_jobs = 0;  ///< With the one that is printing.
  std::time_t config_changed = 0;
  std::time_t state_changed = 0;
  /// What Identify-Printer asked to show, for half a minute.
  std::string notice;
};

/// A job that is ready for the printer.
struct Assignment {
  Job job;
  std::shared_ptr<const SpoolFile> document;
  std::stop_token stop;  ///< Requested by a cancel, a pause or a shutdown.
};

/// One printer's settings and jobs. Any thread may use it. What a client changes is on the disk
/// when the call returns; a call that throws (Refusal, OptionError, DocumentError) has changed
/// nothing.
class Queue {
 public:
  Queue(const Context& context, Config config, std::filesystem::path directory,
        std::shared_ptr<print::Printer> printer);

  [[nodiscard]] int id() const { return id_; }
  [[nodiscard]] const std::string& uuid() const { return uuid_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const Driver& driver() const { return driver_; }
  [[nodiscard]] std::shared_ptr<print::Printer> printer() const;
  [[nodiscard]] Snapshot snapshot() const;
  [[nodiscard]] Settings settings() const;

  // For the owner.
  void configure(const Options& changes);
  void use_printer(std::shared_ptr<print::Printer> printer);
  /// A job that is printing stops after its current sheet and carries on later, unless `after_job`.
  void pause(bool after_job = false);
  void resume();
  void accept_jobs(bool accepting);
  void identify(std::string_view message);

  // For clients.
  /// The options that the job would print with. Throws as submit() would.
  Options check(const JobRequest& request) const;
  Job submit(const JobRequest& request, std::unique_ptr<SpoolFile> document,
             std::string_view format);
  /// A job whose document follows: `upload` makes it, and the job does not expire meanwhile.
  Job create(const JobRequest& request);
  Job attach(int id, const std::function<std::unique_ptr<SpoolFile>()>& upload,
             std::string_view format);
  void cancel(int id);
  /// Cancels each unfinished job that is `chosen`.
  void cancel_all(const std::function<bool(const Job&)>& chosen);
  void hold(int id);
  void release(int id);
  [[nodiscard]] Job job(int id) const;
  /// Oldest first.
  [[nodiscard]] std::vector<Job> jobs() const;
  /// Null if it is no longer kept.
  [[nodiscard]] std::shared_ptr<const SpoolFile> document(int id) const;

  // For the worker.
  /// Waits for a job, and marks it as printing. Nothing if none comes in time.
  std::optional<Assignment> take_next(Duration timeout, const std::stop_token& stop);
  /// The job that take_next() would give after this one.
  std::optional<Assignment> peek_next();
  void report(const Status& status);
  void report_progress(int id, int sheets, int sheets_done, std::string_view note);
  /// The printer has let go of the job. If sheets remain and nothing failed, it is pending again.
  void put_down(int id, const std::exception* failure);
  /// True if the printer has shown no sign of life for a second.
  [[nodiscard]] bool printer_is_silent() const;
  /// Expires what is due, and stores what the disk could not take. Called several times a second.
  void tidy();

  // For DNS-SD.
  void keep_announced_name(const std::string& name);

  // For the registry.
  void drop_kept_documents();
  /// Takes no more jobs, and stops the one that is printing after its current sheet.
  void close();

 private:
  [[nodiscard]] Job new_job(const JobRequest& request) const;
  [[nodiscard]] const Job* first_in_line() const;
  Assignment assign(const Job& job);
  void check_open() const;
  void change_config(const std::function<void(Config&)>& change);
  void end_job(Job job, JobState state, std::string_view message);
  void remember_media(const Status& status);
  void prune();
  void log(LogLevel level, std::string_view line) const;

  const Context& context_;
  const std::filesystem::path directory_;
  const int id_;
  const std::string uuid_;
  const std::string name_;
  const Driver& driver_;

  mutable std::mutex mutex_;
  std::condition_variable_any job_ready_;
  Config config_;
  std::shared_ptr<print::Printer> printer_;
  JobList jobs_;
  std::map<int, std::stop_source> stops_;  ///< For the jobs that the worker has seen.
  std::map<int, TimePoint> document_due_;  ///< TimePoint::max() during the upload.
  int printing_id_ = 0;
  bool closed_ = false;
  std::chrono::minutes keep_for_{0};
  Status status_;
  TimePoint last_report_;
  std::time_t config_changed_ = std::time(nullptr);
  std::time_t state_changed_ = config_changed_;
  std::string notice_;
  TimePoint notice_ends_;
};

}  // namespace ribbon::queue

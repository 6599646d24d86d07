#pragma once

#include "core/refusal.h"
#include "print/printer.h"
#include "queue/context.h"
#include "queue/events.h"
#include "queue/intake/documents.h"
#include "queue/job_request.h"
#include "queue/settings.h"

namespace ribbon::album {
class Album;
}

namespace ribbon::queue {

/// Says that a change has taken effect but is not on the disk, and so may not outlast a restart.
/// Nothing if it is stored.
using SaveWarning = std::optional<std::string>;

class Queue;
class QueueCore;
class WorkSource;
using Members = std::vector<std::shared_ptr<Queue>>;

struct Membership {
  bool former = false;  ///< The printer has been taken out of the pool.
  int awaited_job = 0;  ///< Of which the printer may still finish a sheet by itself, or 0.
};

/// The settings and jobs of one printer, or of a pool of them. Any thread may use it. What a client
/// changes is on the disk when the call returns, unless the call says otherwise; a call that throws
/// (Refusal, OptionError, DocumentError) has changed nothing.
class Queue : public std::enable_shared_from_this<Queue> {
 public:
  /// `printer` is null for a pool, which gets its printers from use_members().
  Queue(const Context& context, const Driver& driver, const Config& config,
        const std::filesystem::path& directory, std::shared_ptr<print::Printer> printer);

  [[nodiscard]] int id() const { return id_; }
  [[nodiscard]] const std::string& uuid() const { return uuid_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const Driver& driver() const { return driver_; }
  [[nodiscard]] bool is_pool() const { return is_pool_; }
  [[nodiscard]] std::string device_uri() const;
  /// Null for a pool.
  [[nodiscard]] std::shared_ptr<print::Printer> printer() const;
  /// Null unless the queue's own printer is simulated. It outlasts a move of the queue.
  [[nodiscard]] std::shared_ptr<const simulators::SimulatedPrinter> simulator() const;
  /// How a pool uses another queue's printer. Nothing if it does not.
  [[nodiscard]] std::optional<Membership> membership_of(const Queue& other) const;
  [[nodiscard]] Snapshot snapshot() const;
  [[nodiscard]] Settings settings() const;
  /// With the limits for guests of any pool that the queue is in, where those are stricter.
  [[nodiscard]] Settings settings_for_guests() const;
  /// The name of the pool that guests should use instead, since it sets their limits. Or empty.
  [[nodiscard]] std::string pool_for_guests() const;

  // For the owner.
  /// A job that is printing stops after its current sheet and carries on later, unless `after_job`.
  SaveWarning pause(bool after_job = false);
  /// Paused or not, it also has whatever waits between attempts tried now.
  SaveWarning resume();
  void accept_jobs(bool accepting);
  /// While it is on, each new job is held. Turning it off releases those.
  void hold_new_jobs(bool on);
  void identify(std::string_view message);
  void reset_trip();
  /// Starts the ribbon's estimate afresh.
  void new_ribbon();
  /// Throws Refusal unless the model prints photos.
  [[nodiscard]] album::Album& album() const;

  // For clients.
  /// Throws as submit() would, as far as can be told without the documents.
  [[nodiscard]] CheckedJob admit(const JobRequest& request) const;
  /// The options that the job would print with, for a preview. `guest-sheets` is not applied.
  Options check(const JobRequest& request) const;
  /// How many more sheets the request's sender may send now. Nothing if there is no limit.
  [[nodiscard]] std::optional<int> sheets_allowed(const JobRequest& request) const;
  Job submit(const CheckedJob& checked, std::vector<Upload> documents);
  Job submit(const CheckedJob& checked, Upload document);
  Job submit(const JobRequest& request, std::unique_ptr<storage::SpoolFile> document,
             std::string_view format);
  /// A job whose documents follow. If they stop coming, it prints those that it has.
  Job create(const JobRequest& request);
  /// `upload` makes the document, and the job does not expire meanwhile. A failure aborts the job.
  Job attach(int id, const std::function<Upload()>& upload, bool last);
  /// No more documents will come. A job with none is cancelled; one that is closed stays as it is.
  Job close_job(int id);
  SaveWarning cancel(int id);
  /// Cancels each unfinished job that is `chosen`.
  SaveWarning cancel_all(const std::function<bool(const Job&)>& chosen);
  /// Until it is released, or until a date. The owner can also hold a job that a fault holds up.
  void hold(int id, By by = By::sender, std::time_t until = 0);
  /// The owner's release lifts every hold: it approves a job, and frees one that was set aside.
  void release(int id, By by = By::sender);
  /// With why it waits, its place in line and the time left.
  [[nodiscard]] Job job(int id) const;
  /// Likewise, oldest first.
  [[nodiscard]] std::vector<Job> jobs() const;
  /// Empty if they are no longer kept.
  [[nodiscard]] std::vector<StoredDocument> documents(int id) const;

  // For DNS-SD.
  void keep_announced_name(const std::string& name);

  // For the registry.
  void configure(const Options& changes);
  /// The same printer has moved, or a pool is about to get other members.
  void set_device_uri(const std::string& uri);
  void use_printer(const std::shared_ptr<print::Printer>& printer);
  /// Only while the pool has no workers. It goes on waiting for any of the `others` that may still
  /// finish one of its sheets.
  void use_members(const Members& members, const Members& others = {});
  /// Before any of them is polled, and whenever one has been replaced.
  void listen_to_printers();
  /// One for the thread of each of its printers.
  [[nodiscard]] std::vector<std::unique_ptr<WorkSource>> work_sources();
  /// Stops each printer after its current sheet, until start_dispatching().
  void stop_dispatching(StopCause cause);
  void start_dispatching();
  /// Takes no more jobs, and stops dispatching for good.
  void close(StopCause cause = StopCause::shutdown);
  void announce(Event::Kind kind);
  void drop_kept_documents();
  /// Expires what is due, without waiting for the disk. Called several times a second.
  void run_timers();
  /// Stores what nobody has waited for, and what the disk refused before. Called as often.
  void save_changes();

 private:
  [[nodiscard]] CheckedJob check_request(const JobRequest& request) const;
  Job add_job(const CheckedJob& checked, std::vector<Upload> documents, int sheets);
  Job add_documents(int id, const std::function<Job()>& incoming, std::vector<Upload> documents,
                    bool last);

  const int id_;
  const std::string uuid_;
  const std::string name_;
  const Driver& driver_;
  const bool is_pool_;
  const std::shared_ptr<QueueCore> core_;
};

}  // namespace ribbon::queue

#pragma once

#include <condition_variable>
#include <list>
#include <mutex>

#include "core/refusal.h"
#include "print/pages.h"
#include "print/printer.h"
#include "queue/alarms.h"
#include "queue/events.h"
#include "queue/limits.h"
#include "queue/printing/claim.h"
#include "queue/scheduling/line.h"
#include "queue/scheduling/pace.h"
#include "queue/settings.h"
#include "queue/storage/job_list.h"

namespace ribbon::queue {

/// What all queues share.
struct Context {
  std::filesystem::path state_directory;
  Limits limits;
  Log log;
  storage::Spool& spool;
  EventLog& events;
};

/// Who holds or releases a job.
enum class By { sender, owner };

/// Says that a change has taken effect but is not on the disk, and so may not outlast a restart.
/// Nothing if it is stored.
using Unstored = std::optional<std::string>;

class Queue;
using Members = std::vector<std::shared_ptr<Queue>>;

/// The documents as print::Pages takes them. Keep `documents` for as long as they are read.
std::vector<print::Source> sources_of(const std::vector<StoredDocument>& documents);

/// The settings and jobs of one printer, or of a pool of them. Any thread may use it. What a client
/// changes is on the disk when the call returns, unless the call says otherwise; a call that throws
/// (Refusal, OptionError, DocumentError) has changed nothing.
class Queue final : public print::SheetListener, public std::enable_shared_from_this<Queue> {
 public:
  Queue(const Context& context, Config config, std::filesystem::path directory,
        std::shared_ptr<print::Printer> printer);

  [[nodiscard]] int id() const { return id_; }
  [[nodiscard]] const std::string& uuid() const { return uuid_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const Driver& driver() const { return driver_; }
  [[nodiscard]] bool is_pool() const { return is_pool_; }
  /// Never null. A pool's has the pool's URI, and no device behind it.
  [[nodiscard]] std::shared_ptr<print::Printer> printer() const;
  /// Empty unless it is a pool.
  [[nodiscard]] Members members() const;
  [[nodiscard]] Snapshot snapshot() const;
  [[nodiscard]] Settings settings() const;

  // For the owner.
  /// A job that is printing stops after its current sheet and carries on later, unless `after_job`.
  Unstored pause(bool after_job = false);
  /// Paused or not, it also has whatever waits between attempts tried now.
  Unstored resume();
  void accept_jobs(bool accepting);
  /// While it is on, each new job is held. Turning it off releases those.
  void hold_new_jobs(bool on);
  void identify(std::string_view message);
  void reset_trip();
  /// Starts the ribbon's estimate afresh.
  void new_ribbon();

  // For clients.
  /// Throws as submit() would, as far as can be told without the documents.
  [[nodiscard]] CheckedJob admit(const JobRequest& request) const;
  /// The options that the job would print with, for a preview. `guest-sheets` is not applied.
  Options check(const JobRequest& request) const;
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
  Unstored cancel(int id);
  /// Cancels each unfinished job that is `chosen`.
  Unstored cancel_all(const std::function<bool(const Job&)>& chosen);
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

  // For the worker. Each of the queue's printers is a lane, counted from 0, with its own thread.
  [[nodiscard]] int lane_count() const;
  [[nodiscard]] std::shared_ptr<print::Printer> printer_of(int lane) const;
  /// Returns false if no sheet is due on this lane within `timeout`.
  bool wait_for_work(int lane, Duration timeout, const std::stop_token& stop);
  /// Another queue has the lane's printer. Returns false if there is no more reason to wait for it.
  bool wait_for_printer(int lane, const Status& status);
  /// What the lane is to print now, or null.
  std::shared_ptr<Claim> claim(int lane);
  /// The sheet that is next in line, which may share a panel with the lane's, or null.
  std::shared_ptr<Claim> claim_partner(int lane, const Work& expected);
  /// Up to `most` of the jobs that the lane is likely to get next. They are not claimed.
  std::vector<Work> coming(int lane, int most);
  /// The job that claim_partner() would give.
  std::optional<Work> next_partner(int lane);
  /// The claim's first sheet that is not out, and how many are not.
  [[nodiscard]] std::pair<int, int> sheets_left(const Claim& claim) const;
  /// While the result is held, a death of the server counts against the job.
  [[nodiscard]] std::shared_ptr<void> preparing(int id) const;
  void report(int index, const Status& status);
  void report_opened(const Claim& claim, int sheets, std::string_view note);
  void report_printed(Claim& claim, int count, std::string_view note);
  /// The sheets that the lane's printer may still finish by itself, by their keys.
  void report_unsettled(int lane, const std::vector<std::uint64_t>& keys);
  /// The printer has let go. Unless the job is done, or the failure is its own, it waits again.
  void put_down(const Claim& claim, const std::exception* failure);
  /// True if the printer has shown no sign of life for a second.
  [[nodiscard]] bool is_silent(int lane) const;
  /// Expires what is due, and stores what the disk could not take. Called several times a second.
  void tidy();

  // For the printers.
  void sheets_out(const print::Printer& printer, std::uint64_t key, int count, bool late) override;

  // For DNS-SD.
  void keep_announced_name(const std::string& name);

  // For the registry.
  void configure(const Options& changes);
  void use_printer(std::shared_ptr<print::Printer> printer);
  /// Only while the pool has no worker.
  void use_members(const Members& members);
  /// Before any of them is polled, and whenever one has been replaced.
  void listen_to_printers();
  void announce(Event::Kind kind);
  void drop_kept_documents();
  /// Stops each lane after its current sheet, until start_lanes().
  void stop_lanes(StopCause cause);
  void start_lanes();
  /// Takes no more jobs, and stops the lanes.
  void close(StopCause cause = StopCause::shutdown);

 private:
  /// A failure that is not the job's own. The job waits, and is tried again.
  struct Obstacle {
    Wait kind = Wait::owner;
    std::string message;
  };

  /// What is known of one printer.
  struct Lane {
    std::shared_ptr<Queue> member;  ///< Null unless the queue is a pool.
    Status status;
    TimePoint last_report;
    TimePoint blocked_since;
    std::list<std::shared_ptr<Claim>> claims;  ///< The one that it is printing, then any partners.
    std::vector<SheetId> unsettled;
    /// Since when its thread has not been waiting for work. TimePoint::max() while it is.
    TimePoint away_since;
    bool serves_another_queue = false;
    /// What held up its last sheet, since an idle SELPHY cannot show that its tray is empty.
    std::optional<Status> setback;
    TimePoint setback_at;
    /// Sizes that a printer which cannot say what is loaded has turned down.
    std::set<std::string> refused_media;
    std::map<int, Obstacle> obstacles;  ///< By job.
    /// By the obstacle's message, so that one attempt serves for all the jobs that it holds up.
    std::map<std::string, TimePoint> retry_at;
    Pace pace;
  };

  struct Standing {
    std::optional<JobState> state;  ///< Nothing for a job that is new.
    int sheets_done = 0;
  };

  static constexpr std::size_t longest_message = 1000;  // IPP's text values hold 1023 bytes.

  // queue.cpp. These two take the lock; all that follow need it held, unless they say otherwise.
  [[nodiscard]] bool is_paused() const;
  void change_counts(const std::function<void(Counts&)>& change);
  [[nodiscard]] Settings current_settings() const;
  void check_open() const;
  void change_config(const std::function<void(Config&)>& change);
  Unstored force_config(const std::function<void(Config&)>& change);
  void store_counts();
  bool store(const storage::StoredFile& file, const nlohmann::json& content);
  void catch_up();
  [[nodiscard]] const std::string& disk_trouble() const;
  [[nodiscard]] Unstored unstored(bool stored) const;
  void log(LogLevel level, std::string_view line) const;

  // queue_intake.cpp. The first three are slow, and are called without the lock.
  [[nodiscard]] CheckedJob check_request(const JobRequest& request) const;
  void identify_document(Upload& document, const Options& options) const;
  [[nodiscard]] int count_guest_sheets(Options options, const std::vector<print::Source>& sources,
                                       bool all) const;
  void check_room() const;
  void check_allowance(const Job& job) const;
  void check_no_upload(int id) const;
  [[nodiscard]] Job new_job(const CheckedJob& checked) const;
  Job take_in(Job job, std::vector<Upload> documents, bool complete);
  void expire_uploads();

  // queue_jobs.cpp
  static Refusal wrong_state(const Job& job, std::string_view wish);
  void commit(const Job& job, std::vector<Upload> documents = {});
  bool record(const Job& job);
  bool end_job(Job job, JobState state, std::string_view message);
  void fail_job(Job job, const std::exception& failure);
  void set_hold_time(Job& job, std::time_t until) const;
  void expire_holds();
  void prune();
  void prune_to(const JobList::Retention& keep);

  // queue_scheduling.cpp
  [[nodiscard]] Line line() const;
  [[nodiscard]] Line::Printer view_of(const Lane& lane) const;
  [[nodiscard]] const Driver& driver_of(const Lane& lane) const;
  std::optional<SheetId> sheet_due(int lane);
  [[nodiscard]] std::optional<SheetId> partner_due(int lane) const;
  [[nodiscard]] bool may_prepare_beside(const Lane& lane, int id) const;
  [[nodiscard]] Work work_for(const Lane& lane, SheetId sheet) const;
  std::shared_ptr<Claim> take(int lane, SheetId sheet, bool partner);
  void show_as_printing(Claim& claim);
  void make_way(Lane& lane);

  // queue_printing.cpp
  [[nodiscard]] std::uint64_t key_for(const Job& job, int sheet) const;
  [[nodiscard]] std::vector<SheetId> sheets_with_keys(const std::vector<std::uint64_t>& keys) const;
  [[nodiscard]] std::vector<Claim*> claims_on(int id) const;
  void stop_claims(int id, StopCause cause);
  void stop_all_claims(StopCause cause);
  void change_status(Lane& lane, const Status& status);
  void remember_media();
  void credit(Job job, const Lane& lane, int first, int count);
  void bar(Lane& lane, Job job, Obstacle obstacle);
  void settle(Job job, bool carries_on);
  void settle_unclaimed_jobs();
  void end_stalled_cancels();

  // queue_status.cpp
  [[nodiscard]] Snapshot current_snapshot() const;
  [[nodiscard]] Status printers_status() const;
  [[nodiscard]] std::vector<MemberState> member_states() const;
  void add_standstill(Status& status) const;
  [[nodiscard]] std::pair<Wait, std::string> hindrance(const Job& job) const;
  void explain(Job& job) const;
  [[nodiscard]] std::vector<Job> with_forecast(std::vector<Job> jobs) const;
  [[nodiscard]] Job shown_job(int id) const;
  [[nodiscard]] Standing standing_of(int id) const;
  /// Logs and publishes whatever has changed about the queue, and wakes the lanes.
  void publish();
  void publish_job(int id, const Standing& before);

  const Context& context_;
  const std::filesystem::path directory_;
  const int id_;
  const std::string uuid_;
  const std::string name_;
  const Driver& driver_;
  const bool is_pool_;

  /// A pool may take a member's lock while it holds its own, and never the other way round.
  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  Config config_;
  std::shared_ptr<print::Printer> printer_;
  JobList jobs_;
  Counts counts_;
  std::vector<Lane> lanes_;
  std::map<int, TimePoint> document_due_;  ///< TimePoint::max() during an upload.
  std::map<int, int> last_lane_;           ///< By job.
  std::set<int> finishing_;                ///< The jobs that a pause lets print to their end.
  bool closed_ = false;
  bool lanes_stopped_ = false;

  bool config_unstored_ = false;
  bool counts_unstored_ = false;
  std::string own_disk_trouble_;
  TimePoint next_disk_check_;

  std::shared_ptr<const Snapshot> published_;
  Alarms alarms_;
  std::time_t config_changed_ = std::time(nullptr);
  std::time_t state_changed_ = config_changed_;
  std::string notice_;
  TimePoint notice_ends_;
};

}  // namespace ribbon::queue

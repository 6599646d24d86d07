#pragma once

#include <list>

#include "queue/dispatch/claim.h"
#include "queue/dispatch/pace.h"
#include "queue/dispatch/printer_view.h"

namespace ribbon::queue {

/// Why a job waits after a failure that is not its own. It is tried again.
struct Deferral {
  Wait reason = Wait::owner;
  std::string message;
  Duration retry_interval = std::chrono::seconds(1);
};

/// What a queue knows of one of its printers: its status, claims, retries, pace and unconfirmed
/// sheets. Not thread-safe.
class PrinterSlot {
 public:
  enum class Role {
    own,     ///< The queue's own printer.
    member,  ///< Another queue's, used by a pool.
    /// Taken out of the pool with an unconfirmed sheet, which no other printer may be given.
    former_member,
  };

  PrinterSlot(std::shared_ptr<const PublishedView> view, Role role, const Clock& clock)
      : view_(std::move(view)), role_(role), clock_(clock) {}

  [[nodiscard]] bool is_former_member() const { return role_ == Role::former_member; }
  /// It is a former member, and the pool has no more use for it.
  [[nodiscard]] bool is_retired() const {
    return is_former_member() && unconfirmed_.empty() && claims_.empty();
  }

  [[nodiscard]] std::shared_ptr<const PrinterView> view() const { return view_->get(); }
  [[nodiscard]] const Status& status() const { return status_; }
  /// The status, or else the fault that cost the printer its last sheet, if nothing has shown since
  /// that it is over: an idle SELPHY cannot see that its tray is empty.
  [[nodiscard]] const Status& status_or_last_fault() const;
  /// The one that it is printing, then any partners.
  [[nodiscard]] const std::list<std::shared_ptr<Claim>>& claims() const { return claims_; }
  [[nodiscard]] const std::vector<SheetId>& unconfirmed() const { return unconfirmed_; }
  /// Null unless the job was deferred here.
  [[nodiscard]] const Deferral* deferral(int job_id) const;
  /// Why the printer has refused the job, or null.
  [[nodiscard]] const std::string* refusal(int job_id) const;
  /// False if the size is known not to be loaded.
  [[nodiscard]] bool takes(const std::string& medium) const;
  [[nodiscard]] Schedule::Printer schedule_entry() const;
  /// Its thread has just released a claim, and is about to ask for the next.
  [[nodiscard]] bool is_between_sheets() const;
  /// The printer is silent, or is stuck with another job on the same panel.
  [[nodiscard]] bool is_stalled(const Claim& claim) const;

  // Its thread.
  void set_waiting_for_work(bool waiting);
  void set_waiting_for_port(bool waiting) { waiting_for_port_ = waiting; }
  [[nodiscard]] bool is_waiting_for_port() const { return waiting_for_port_; }
  /// Returns false if the status is as it was.
  bool set_status(const Status& status);
  void set_unconfirmed(std::vector<SheetId> sheets) { unconfirmed_ = std::move(sheets); }

  // Claims.
  void add_claim(std::shared_ptr<Claim> claim);
  void count_printed(int sheets);
  void remove_claim(const Claim& claim);
  void stop_claims(StopCause cause);
  /// Stops the claims, so that another printer can have their sheets.
  void ask_claims_back();
  /// Stops a claim for `medium` that the printer must not, or cannot, print. `other_size_waits` is
  /// asked before a printer that cannot name its media is tried with another size.
  void release_if_unprintable(const std::string& medium,
                              const std::function<bool()>& other_size_waits);

  // Retries.
  /// Returns false if the job was already waiting for the same reason.
  bool defer_job(int job_id, Deferral why);
  /// The job has got past its deferral, and so will the others that have the same.
  void lift_deferral(int job_id);
  /// The job is not offered to this printer again, unless the owner says to try now.
  void refuse_job(int job_id, std::string why) { refusals_[job_id] = std::move(why); }
  void forget_job(int job_id);
  void retry_deferred_jobs() { retry_at_.clear(); }
  void forget_refused_media() { refused_media_.clear(); }
  /// Ends every wait between attempts, the driver's too.
  void try_now();

 private:
  [[nodiscard]] Schedule::Printer media_entry() const;

  const std::shared_ptr<const PublishedView> view_;
  const Role role_;
  const Clock& clock_;

  Status status_;
  TimePoint reasons_since_;
  std::optional<Status> last_fault_;
  TimePoint last_fault_at_;
  std::list<std::shared_ptr<Claim>> claims_;
  std::vector<SheetId> unconfirmed_;
  Pace pace_;
  /// Since when its thread has not been waiting for work. TimePoint::max() while it is.
  TimePoint away_since_;
  bool waiting_for_port_ = false;
  /// Sizes that a printer which cannot say what is loaded has turned down.
  std::set<std::string> refused_media_;
  std::map<int, Deferral> deferrals_;    ///< By job.
  std::map<int, std::string> refusals_;  ///< By job.
  /// By the deferral's message, so that one attempt serves for all the jobs that it holds up.
  std::map<std::string, TimePoint> retry_at_;
};

}  // namespace ribbon::queue

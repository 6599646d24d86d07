#pragma once

#include <deque>

#include "queue/dispatch/printer_slot.h"
#include "queue/jobs/job_table.h"
#include "queue/queue_state.h"

namespace ribbon::queue {

/// Hands a queue's sheets to its printers, and tells the job table what became of them. Each
/// printer has a slot, counted from 0. schedule.h makes the choices. Not thread-safe.
///
/// In a pool a claim is one sheet, for a printer that is ready. Otherwise it is the rest of a job.
class Dispatcher {
 public:
  Dispatcher(const QueueState& state, JobTable& jobs, const Clock& clock, Log log);

  /// Replaces the slots. No sheet may be claimed. Any of the `others` that may still finish one of
  /// the pool's sheets gets a slot too, as a former member.
  void use_printers(const PublishedViews& printers, const PublishedViews& others = {});

  [[nodiscard]] const std::deque<PrinterSlot>& slots() const { return slots_; }
  [[nodiscard]] Schedule schedule() const;
  [[nodiscard]] std::vector<Claim*> claims_on(int job_id) const;

  // For a slot's thread. WorkSource describes them.
  void set_waiting_for_work(int slot, bool waiting) { slots_[slot].set_waiting_for_work(waiting); }
  /// It may ask another printer to give a sheet back, and is false until that one has.
  bool is_sheet_due(int slot) { return sheet_due(slot).has_value(); }
  /// Likewise. A slot that has no work is no longer waiting for its port.
  bool has_work(int slot);
  /// Returns false if the slot was already waiting for its port.
  bool begin_waiting_for_port(int slot);
  std::shared_ptr<Claim> claim(int slot);
  [[nodiscard]] std::optional<Work> next_partner(int slot) const;
  std::shared_ptr<Claim> claim_partner(int slot, const Work& expected);
  [[nodiscard]] std::vector<Work> upcoming(int slot, int most) const;
  [[nodiscard]] std::pair<int, int> sheets_left(const Claim& claim) const;
  /// These two return false if nothing has changed.
  bool report(int slot, const Status& status);
  bool report_unconfirmed(int slot, const std::vector<std::uint64_t>& keys);
  void printed(Claim& claim, int count, std::string_view note);
  void release_claim(const Claim& claim, const std::exception* failure);

  /// Nothing unless the queue prints on this printer.
  [[nodiscard]] std::optional<int> slot_of(const print::Printer& printer) const;
  /// Sheets have come out after their claim ended. Returns how many of them were this queue's.
  int printed_late(int slot, std::uint64_t key, int count);

  // For the queue.
  void stop_claims(int job_id, StopCause cause);
  void stop_all_claims(StopCause cause);
  /// The queue is being paused. With `after_job`, the jobs that are printing go on to their end.
  void pause(bool after_job);
  /// Stops each printer after its current sheet, and gives out no more until start().
  void stop(StopCause cause);
  void start() { stopped_ = false; }
  /// Ends every wait between attempts.
  void try_now();
  /// The settings have changed, which may be what a deferred job waits for.
  void retry_deferred_jobs();
  /// Call it with each job whose state has changed.
  void follow(const Job& job);
  void run_timers();

 private:
  std::optional<SheetId> sheet_due(int slot);
  [[nodiscard]] bool may_prepare_beside(const PrinterSlot& slot, int job_id) const;
  [[nodiscard]] Work work_for(const PrinterSlot& slot, SheetId sheet) const;
  std::shared_ptr<Claim> add_claim(int slot, SheetId sheet, bool partner);
  void log_status(const Status& before, const Status& now) const;
  void show_as_printing(Claim& claim);
  [[nodiscard]] std::vector<SheetId> sheets_with_keys(const std::vector<std::uint64_t>& keys) const;
  [[nodiscard]] std::vector<SheetId> awaited_sheets(const std::vector<std::uint64_t>& keys) const;
  [[nodiscard]] std::string member_name(int slot) const;
  [[nodiscard]] bool is_slow(int job_id) const;
  /// Returns false unless today's settings differ from those that the job cannot print with.
  bool mend_job(const Job& job, std::string_view failure);
  void defer_job(int slot, int job_id, Deferral why);
  void refuse_job(int slot, int job_id, const std::exception& failure);
  void release_if_unprintable(PrinterSlot& slot);
  void update_job_state(int job_id, bool carries_on);
  void update_unclaimed_jobs();
  void end_stalled_cancels();

  const QueueState& state_;
  JobTable& jobs_;
  const Clock& clock_;
  const Log log_;
  const bool pooled_;

  std::deque<PrinterSlot> slots_;
  std::map<int, int> last_slot_;  ///< By job.
  std::set<int> finishing_;       ///< The jobs that a pause lets print to their end.
  bool stopped_ = false;
};

}  // namespace ribbon::queue

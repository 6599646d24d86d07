#pragma once

#include "print/sheets.h"
#include "queue/dispatch/claim.h"

namespace ribbon::queue {

/// All that one printer's thread sees of its queue. Only opened(), printed() and release() wait for
/// the disk, so the others may be called in the middle of a transfer.
class WorkSource {
 public:
  virtual ~WorkSource() = default;

  [[nodiscard]] virtual std::shared_ptr<print::Printer> printer() const = 0;
  /// Whether a claim is a single sheet, which another printer may be given afterwards.
  [[nodiscard]] virtual bool is_pooled() const = 0;
  /// The printer has left the pool and owes it no sheet, so the thread can end.
  [[nodiscard]] virtual bool is_retired() const = 0;
  /// Whether any job is unfinished.
  [[nodiscard]] virtual bool has_jobs() const = 0;
  /// Whether this one is pending or printing.
  [[nodiscard]] virtual bool is_in_line(int job_id) const = 0;

  // Claiming.
  /// Returns false if no sheet is due within `timeout`.
  virtual bool wait_for_work(Duration timeout, const std::stop_token& stop) = 0;
  /// Another queue has the printer. Returns false if there is no more reason to wait for it.
  virtual bool wait_for_printer(const Status& status) = 0;
  /// What to print now, or null.
  virtual std::shared_ptr<Claim> claim() = 0;
  /// The sheet that is next in line, which may share a panel with the claimed one.
  [[nodiscard]] virtual std::optional<Work> next_partner() const = 0;
  /// Null unless next_partner() is still the `expected` one.
  virtual std::shared_ptr<Claim> claim_partner(const Work& expected) = 0;
  /// Up to `most` of the jobs that the printer is likely to get next. They are not claimed.
  [[nodiscard]] virtual std::vector<Work> upcoming(int most) const = 0;
  /// The claim's first sheet that is not out, and how many are not.
  [[nodiscard]] virtual std::pair<int, int> sheets_left(const Claim& claim) const = 0;

  // Reporting.
  /// Returns a guard. If the server crashes while it exists, the job's crash count goes up.
  [[nodiscard]] virtual std::shared_ptr<void> mark_preparing(int job_id) = 0;
  virtual void report(const Status& status) = 0;
  /// The sheets that the printer may still finish by itself, by their keys.
  virtual void report_unconfirmed(const std::vector<std::uint64_t>& keys) = 0;
  /// The job has so many sheets. If that cannot be stored, the claim is asked to stop.
  virtual void opened(const Claim& claim, int sheets, std::string_view note) = 0;
  /// The printer is getting this sheet. If there is an album, it is written there meanwhile.
  virtual void began_sheet(const Claim& claim, print::Sheets& sheets, int sheet,
                           std::shared_ptr<const Page> page) = 0;
  /// They are on the disk when it returns, or else the claim is asked to stop.
  virtual void printed(Claim& claim, int count, std::string_view note) = 0;
  /// Ends the claim. Unless the job is done, or the failure is its own, it waits again.
  virtual void release(const Claim& claim, const std::exception* failure) = 0;
};

}  // namespace ribbon::queue

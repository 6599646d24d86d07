#pragma once

#include "print/sheets.h"
#include "queue/workers/work_source.h"

namespace ribbon::queue {

class PrinterThread;

/// A claim as the driver sees it. Its place in the job is the queue's, which also hears of sheets
/// that come out late.
class ClaimFeed final : public SheetFeed {
 public:
  ClaimFeed(PrinterThread& thread, WorkSource& source, Claim& claim, print::Sheets& sheets);

  /// Whether the job has a sheet that is not out, in this claim or after it.
  [[nodiscard]] bool job_goes_on() const;

  [[nodiscard]] const Ticket& ticket() const override { return sheets_.ticket(); }
  [[nodiscard]] std::uint64_t job_key() const override { return claim_.key; }
  [[nodiscard]] int remaining() const override { return source_.sheets_left(claim_).second; }
  std::shared_ptr<const Page> peek(int ahead) override;
  [[nodiscard]] std::string sheet_name(int ahead) const override;
  void printed(int count) override;
  void report(const Status& status) override;
  [[nodiscard]] bool stop_requested() const override { return claim_.stop_requested(); }
  [[nodiscard]] StopCause stop_cause() const override { return claim_.stop_cause(); }
  SheetFeed* partner(const std::function<bool(const Ticket&)>& fits) override;
  SheetFeed* following(int place, const std::function<bool(const Ticket&)>& fits) override;
  std::vector<UpcomingSheet> upcoming() override;

 private:
  PrinterThread& thread_;
  WorkSource& source_;
  Claim& claim_;
  print::Sheets& sheets_;
  int furthest_peeked_ = -1;
  /// From a new page to the next status, which is when a driver encodes it.
  std::shared_ptr<void> encoding_;
};

}  // namespace ribbon::queue

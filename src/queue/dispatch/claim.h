#pragma once

#include <algorithm>
#include <atomic>

#include "core/driver.h"
#include "print/printer.h"
#include "queue/dispatch/schedule.h"
#include "queue/job_request.h"
#include "renderer/priority.h"

namespace ribbon::queue {

/// A job as one printer would print it, from one sheet on.
struct Work {
  SheetId first;
  const Driver* driver = nullptr;
  Options options;
  std::vector<StoredDocument> documents;
  std::string sender;  ///< Its device.
};

/// Sheets that a printer has been given: in a pool one, and otherwise the rest of a job.
class Claim {
 public:
  Work work;
  int slot = 0;
  std::shared_ptr<print::Printer> printer;
  std::uint64_t key = 0;  ///< By which the driver knows them.
  bool is_partner = false;

  // For the dispatcher, under the queue's lock.
  /// False while a deferred job is only being tried again, and still shows as waiting.
  bool shown = false;
  std::optional<TimePoint> first_report;
  std::optional<TimePoint> asked_back;

  // For the printer's thread.
  renderer::Priority rendering;  ///< That of its pages.
  bool gave_way = false;         ///< Its next page is slow, and is not waited for.

  [[nodiscard]] int job_id() const { return work.first.job; }
  [[nodiscard]] bool stop_requested() const { return stop_ != going; }
  [[nodiscard]] StopCause stop_cause() const {
    return static_cast<StopCause>(std::max(stop_.load(), 0));
  }
  /// The most pressing cause stands.
  void request_stop(StopCause cause) { stop_ = std::max(stop_.load(), static_cast<int>(cause)); }

 private:
  static constexpr int going = -1;
  std::atomic<int> stop_ = going;
};

}  // namespace ribbon::queue

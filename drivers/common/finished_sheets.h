#pragma once

#include <cstdint>
#include <vector>

#include "core/driver.h"

namespace ribbon {

/// Some sheets of one job.
struct JobSheets {
  std::uint64_t job_key = 0;
  int count = 0;
  friend bool operator==(const JobSheets&, const JobSheets&) = default;
};

/// How many of `sheets` belong to the job.
int sheets_of(const std::vector<JobSheets>& sheets, std::uint64_t job_key);

/// Sheets that have come out of a printer, until their jobs have been credited with them. Each is
/// credited exactly once: through its job's feed if that is at hand, and otherwise as a late sheet.
class FinishedSheets {
 public:
  /// Until this call, late sheets wait for their job's feed.
  void on_late_sheets(LateSheets store) { store_late_ = std::move(store); }

  /// Take the sheets out of the crash note before they are credited: a sheet that was credited
  /// again after a restart would be a lost print.
  void add(JobSheets sheets) { waiting_.push_back(sheets); }
  /// Credits all that it can. A feed may be null. Returns true if one of the feeds was credited.
  bool credit(const std::vector<SheetFeed*>& feeds = {});

  /// The keys of the jobs that are still to be credited.
  [[nodiscard]] std::vector<std::uint64_t> jobs() const;

 private:
  std::vector<JobSheets> waiting_;
  LateSheets store_late_;
};

}  // namespace ribbon

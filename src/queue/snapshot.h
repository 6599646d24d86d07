#pragma once

#include "album/usage.h"
#include "queue/config.h"
#include "queue/counts.h"

namespace ribbon::queue {

/// One of a pool's printers.
struct MemberState {
  std::string name;
  Status status;
  bool paused = false;
  int job_id = 0;  ///< Of the pool's job that it is printing, or 0.
};

/// Something that the owner should see to, and that stops no printer.
struct Warning {
  std::string keyword;
  std::string message;
};

/// A queue at one moment.
struct Snapshot {
  Config config;
  /// The printer's, with what the queue adds: a failing disk, a size or a file that every waiting
  /// job lacks, a ribbon that is estimated to be low. For a pool, its members' taken together.
  Status status;
  bool printing = false;
  int waiting_jobs = 0;  ///< With those that are printing.
  std::time_t config_changed = 0;
  std::time_t state_changed = 0;
  /// What Identify-Printer asked to show, for half a minute.
  std::string notice;
  /// Why progress cannot be stored, or nothing. `status` is then blocked, and says so too.
  std::string disk_trouble;
  Counts counts;
  /// With `ribbon-sheets` set, unless the printer gives status.supply.
  std::optional<RibbonEstimate> ribbon_estimate;
  /// Empty unless config.is_pool().
  std::vector<MemberState> members;
  /// With `event-sheets` set: what guests may still send.
  std::optional<int> event_sheets_left;
  album::Usage album;
  std::vector<Warning> warnings;
};

}  // namespace ribbon::queue

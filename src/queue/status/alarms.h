#pragma once

#include <set>

#include "queue/events.h"

namespace ribbon::queue {

/// Turns a printer's statuses into the few events for which a person is called.
class Alarms {
 public:
  /// Call it with each new status, and now and then in between.
  std::vector<Event::Kind> update(const Status& status, std::int64_t sheets_printed, TimePoint now);

 private:
  bool blocked_ = false;
  std::set<Reason> told_;
  TimePoint last_blocked_;
  std::int64_t sheets_when_blocked_ = 0;
  bool low_ = false;
};

}  // namespace ribbon::queue

#include "queue/status/alarms.h"

namespace ribbon::queue {

std::vector<Event::Kind> Alarms::update(const Status& status, std::int64_t sheets_printed,
                                        TimePoint now) {
  // A printer looks well for a moment each time that it tries again.
  constexpr std::chrono::seconds steady_for{2};
  std::vector<Event::Kind> events;
  if (status.blocked) {
    const std::size_t known = told_.size();
    told_.insert(status.reasons.begin(), status.reasons.end());
    if (!blocked_ || told_.size() > known) events.push_back(Event::Kind::printer_blocked);
    blocked_ = true;
    last_blocked_ = now;
    sheets_when_blocked_ = sheets_printed;
    return events;
  }
  // An idle SELPHY, which names its media but counts none, cannot see that its tray is empty.
  const bool unproven = told_.contains(Reason::media_empty) && status.loaded_media &&
                        !status.supply && sheets_printed == sheets_when_blocked_;
  if (blocked_ && !unproven && now - last_blocked_ >= steady_for) {
    blocked_ = false;
    told_.clear();
    events.push_back(Event::Kind::printer_recovered);
  }
  const bool low = has_reason(status, Reason::marker_supply_low);
  if (low && !low_) events.push_back(Event::Kind::printer_ran_low);
  low_ = low;
  return events;
}

}  // namespace ribbon::queue

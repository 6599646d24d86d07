#include "queue/event/warnings.h"

#include <fmt/format.h>

#include <algorithm>

namespace ribbon::queue {

std::vector<Warning> warnings_of(const Snapshot& queue, const Settings& settings) {
  std::vector<Warning> warnings;
  if (const int limit = settings.number("event-sheets"); queue.event_sheets_left == 0) {
    warnings.push_back({"event-over", fmt::format("The event's {} sheets are used up.", limit)});
  } else if (const int left = queue.event_sheets_left.value_or(limit);
             left < limit && left <= std::max(limit / 10, 3)) {
    warnings.push_back(
        {"event-ending", fmt::format("The event has {} of its {} sheets left.", left, limit)});
  }
  if (settings.get("album") != "true") return warnings;
  if (queue.album.failing) {
    warnings.push_back({"album-failing", "The album could not keep the last print."});
  } else if (queue.album.full) {
    warnings.push_back({"album-full", "The album is full, and keeps no more prints."});
  } else if (queue.album.nearly_full) {
    warnings.push_back({"album-nearly-full", "The album is nearly full."});
  }
  return warnings;
}

bool has_new_warning(const Snapshot& now, const Snapshot& before) {
  return std::ranges::any_of(now.warnings, [&](const Warning& warning) {
    return std::ranges::count(before.warnings, warning.keyword, &Warning::keyword) == 0;
  });
}

}  // namespace ribbon::queue

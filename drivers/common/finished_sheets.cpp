#include "drivers/common/finished_sheets.h"

#include <algorithm>

namespace ribbon {

int sheets_of(const std::vector<JobSheets>& sheets, std::uint64_t job_key) {
  int count = 0;
  for (const JobSheets& some : sheets) count += some.job_key == job_key ? some.count : 0;
  return count;
}

bool FinishedSheets::credit(const std::vector<SheetFeed*>& feeds) {
  bool credited_a_feed = false;
  for (auto next = waiting_.begin(); next != waiting_.end();) {
    const JobSheets sheets = *next;
    const auto feed = std::find_if(feeds.begin(), feeds.end(), [&](const SheetFeed* one) {
      return one != nullptr && one->job_key() == sheets.job_key;
    });
    if (feed == feeds.end() && !store_late_) {
      ++next;
      continue;
    }
    // One at a time, so that if crediting one job throws, the others are still credited later.
    next = waiting_.erase(next);
    if (feed == feeds.end()) {
      store_late_(sheets.job_key, sheets.count);
    } else {
      (*feed)->printed(std::min(sheets.count, (*feed)->remaining()));
      credited_a_feed = true;
    }
  }
  return credited_a_feed;
}

std::vector<std::uint64_t> FinishedSheets::jobs() const {
  std::vector<std::uint64_t> keys;
  keys.reserve(waiting_.size());
  for (const JobSheets& sheets : waiting_) keys.push_back(sheets.job_key);
  return keys;
}

}  // namespace ribbon

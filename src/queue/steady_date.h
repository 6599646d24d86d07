#pragma once

#include <chrono>
#include <ctime>

#include "core/clock.h"

namespace ribbon::queue {

/// Time since 1970 by a clock that nobody sets. A Pi has no battery, so its own date may jump by
/// years, and whatever expires is reckoned in this.
using SteadyDate = std::chrono::milliseconds;

/// The machine's date is believed across a restart, or about a timed hold, up to this far.
inline constexpr std::chrono::hours longest_believable_gap{30 * 24};

/// One moment by both clocks.
struct Stamp {
  SteadyDate steady{};
  std::time_t date = 0;
};

/// Tells the steady date.
class SteadyCalendar {
 public:
  explicit SteadyCalendar(const Clock& clock = real_clock(), std::time_t today = std::time(nullptr))
      : clock_(clock), started_(clock.now()), start_{std::chrono::seconds(today), today} {}

  /// Goes on from the last stamp of an earlier run.
  void carry_on_from(Stamp last) {
    const std::chrono::seconds off(std::int64_t{start_.date} - last.date);
    const bool believable = off.count() > 0 && off <= longest_believable_gap;
    start_.steady = last.steady + (believable ? off : std::chrono::seconds(0));
  }

  [[nodiscard]] SteadyDate now() const {
    return start_.steady + std::chrono::duration_cast<SteadyDate>(clock_.now() - started_);
  }

 private:
  const Clock& clock_;
  TimePoint started_;
  Stamp start_;
};

}  // namespace ribbon::queue

#include "drivers/selphy/retry_schedule.h"

#include <algorithm>

namespace ribbon::selphy {
namespace {

constexpr std::chrono::seconds shortest_pause{10};
constexpr std::chrono::seconds longest_pause{60};
/// A failure so long after the last one is a new matter.
constexpr std::chrono::minutes forgotten_after{10};
constexpr int most_doubtful_cures = 3;

}  // namespace

void RetrySchedule::back_off(TimePoint now) {
  if (next_ && now - *next_ >= forgotten_after) *this = {};
  pause_ = std::clamp<Duration>(2 * pause_, shortest_pause, longest_pause);
  next_ = now + pause_;
  prompted_ = false;
}

void RetrySchedule::prompt(TimePoint when) {
  next_ = when;
  prompted_ = true;
}

void RetrySchedule::cured(TimePoint when) {
  *this = {};
  prompt(when);
}

void RetrySchedule::perhaps_cured(TimePoint when) {
  if (doubtful_cures_ == most_doubtful_cures) return;
  ++doubtful_cures_;
  prompt(when);
}

}  // namespace ribbon::selphy

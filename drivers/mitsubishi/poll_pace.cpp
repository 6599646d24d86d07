#include "drivers/mitsubishi/poll_pace.h"

#include <algorithm>

namespace ribbon::mitsubishi {

using namespace std::chrono_literals;

Duration waiting_interval(Duration waited) { return std::clamp<Duration>(waited / 2, 10ms, 1s); }

Duration printing_interval(JobStage stage, Duration printing, Duration in_state) {
  if (stage == JobStage::ejecting) {
    return std::clamp<Duration>(std::max(printing / 200, in_state / 15), 2ms, 1s);
  }
  const Duration longest = std::clamp<Duration>(printing / 12, 1s, 10s);
  const Duration interval =
      stage == JobStage::overcoating ? std::max(printing / 25, in_state / 4) : printing / 4;
  return std::clamp<Duration>(interval, 10ms, longest);
}

}  // namespace ribbon::mitsubishi

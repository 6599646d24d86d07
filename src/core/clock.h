#pragma once

#include <chrono>
#include <stop_token>

namespace ribbon {

using Duration = std::chrono::steady_clock::duration;
using TimePoint = std::chrono::steady_clock::time_point;

/// Time as conversations and simulators see it, so that tests never sleep.
class Clock {
 public:
  virtual ~Clock() = default;
  [[nodiscard]] virtual TimePoint now() const = 0;
  /// Returns false, early, once `stop` is requested.
  virtual bool sleep(Duration duration, const std::stop_token& stop) = 0;
};

/// The machine's steady clock.
Clock& real_clock();

}  // namespace ribbon

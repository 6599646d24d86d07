#pragma once

#include <functional>
#include <map>

#include "core/clock.h"

namespace ribbon::testing {

/// A clock that only sleeping moves, and that can run an action when a time is reached.
class ManualClock final : public Clock {
 public:
  [[nodiscard]] TimePoint now() const override { return now_; }

  bool sleep(Duration duration, const std::stop_token& stop) override {
    now_ += duration;
    while (!actions_.empty() && actions_.begin()->first <= now_) {
      actions_.extract(actions_.begin()).mapped()();
    }
    return !stop.stop_requested();
  }

  void after(Duration delay, std::function<void()> action) {
    actions_.emplace(now_ + delay, std::move(action));
  }
  [[nodiscard]] Duration elapsed() const { return now_.time_since_epoch(); }

 private:
  TimePoint now_;
  std::multimap<TimePoint, std::function<void()>> actions_;
};

}  // namespace ribbon::testing

#pragma once

#include <algorithm>
#include <cstdint>
#include <ctime>
#include <limits>

#include "core/clock.h"

namespace ribbon::ipp {

/// Time as IPP counts it: seconds since the server started, from 1. The date may jump meanwhile.
class UpTime {
 public:
  [[nodiscard]] int now() const { return at(real_clock().now()); }
  [[nodiscard]] int at(TimePoint time) const {
    return 1 + static_cast<int>((time - started_) / std::chrono::seconds(1));
  }

  /// For something that has happened. Before this start it is below 1, as RFC 8011 has it.
  [[nodiscard]] int at(std::time_t date) const {
    const std::int64_t ago = std::int64_t{std::time(nullptr)} - date;
    return now() -
           static_cast<int>(std::clamp<std::int64_t>(ago, 0, std::numeric_limits<int>::max()));
  }

 private:
  TimePoint started_ = real_clock().now();
};

}  // namespace ribbon::ipp

#pragma once

#include <algorithm>
#include <optional>

#include "core/clock.h"

namespace ribbon::queue {

/// How long a printer has lately taken over a sheet, when nothing held it up.
class Pace {
 public:
  void begin_sheet(TimePoint now) {
    begun_ = now;
    held_up_ = false;
  }

  void hold_up(TimePoint now) {
    begun_ = now;
    held_up_ = true;
  }

  void finish(int sheets, TimePoint now) {
    if (!held_up_) {
      constexpr double memory = 0.8;
      seconds_ = memory * seconds_ + seconds_into_sheet(now);
      sheets_ = memory * sheets_ + sheets;
    }
    begin_sheet(now);
  }

  /// Nothing until a sheet has been timed.
  [[nodiscard]] std::optional<double> seconds_per_sheet() const {
    return sheets_ > 0 ? std::optional(std::max(seconds_ / sheets_, 0.001)) : std::nullopt;
  }

  [[nodiscard]] double seconds_into_sheet(TimePoint now) const {
    return std::chrono::duration<double>(now - begun_).count();
  }

 private:
  TimePoint begun_;
  bool held_up_ = false;
  double seconds_ = 0;
  double sheets_ = 0;
};

}  // namespace ribbon::queue

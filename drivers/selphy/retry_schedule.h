#pragma once

#include <optional>

#include "core/clock.h"

namespace ribbon::selphy {

/// When a printer that would not print may next be reset or fed. It belongs to the printer, so that
/// a run of jobs wears it no more than one does.
class RetrySchedule {
 public:
  /// Waits 10 s, and twice as long after each further failure, up to 60 s.
  void back_off(TimePoint now);
  /// A person has acted, or may have.
  void prompt(TimePoint when);
  /// The status shows a cure, so the waits start afresh after `when`.
  void cured(TimePoint when);
  /// The same, but it may only be a reset taking effect late, so it is believed just a few times.
  void perhaps_cured(TimePoint when);
  void attempt_begun() { prompted_ = false; }

  [[nodiscard]] bool due(TimePoint now) const { return !next_ || now >= *next_; }
  /// The wait is for a person's act, and not only for time to pass.
  [[nodiscard]] bool prompted() const { return prompted_; }

 private:
  std::optional<TimePoint> next_;
  Duration pause_{};
  int doubtful_cures_ = 0;
  bool prompted_ = false;
};

}  // namespace ribbon::selphy

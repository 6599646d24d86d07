#pragma once

#include "core/option.h"
#include "simulators/selphy/frames.h"

namespace ribbon::simulators::selphy {

/// The ways in which a CP820 or later may behave, where the evidence allows more than one.
struct Quirks {
  enum class Idle { truthful, old_error, no_tray };

  bool resumes = false;  ///< A job that could not feed goes on by itself once it can.
  Idle idle = Idle::truthful;

  /// Throws OptionError for a setting that the machine does not have.
  static Quirks from(const Machine& machine, const Options& settings);

  /// Changes what an idle printer would show.
  void distort_idle(Condition& condition) const;
};

}  // namespace ribbon::simulators::selphy

#pragma once

#include "simulators/common/simulator.h"
#include "simulators/mitsubishi/header.h"

namespace ribbon::simulators::d80 {

/// How the simulated printer is found at the start.
struct Setup {
  /// Throws OptionError for a setting that is unknown or out of range.
  explicit Setup(const Settings& settings);

  Settings pace;
  RibbonKind ribbon = ribbon_6x8;
  int prints_left = ribbon.full_count;
  /// A new ribbon appears whenever no whole panel is left, so that a long run needs no attendant.
  bool renew = true;
  std::string serial_number = "SIM001";
  bool asleep = false;
  int sleep_minutes = 10;
  /// How many prints fail without leaving an error behind.
  int misfeeds = 0;
};

}  // namespace ribbon::simulators::d80

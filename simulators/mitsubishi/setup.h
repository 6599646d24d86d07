#pragma once

#include "simulators/common/simulator.h"
#include "simulators/mitsubishi/machines.h"

namespace ribbon::simulators::d70_family {

/// How the simulated printer is found at the start.
struct Setup {
  /// Throws OptionError for a setting that is unknown or out of range.
  Setup(const Machine& model, const Settings& settings);

  struct Load {
    RibbonKind ribbon;
    int prints_left;
  };

  const Machine& machine;
  Settings pace;
  std::vector<Load> loads;  ///< One for each deck, the lower first.
  bool s_variant = false;
  bool hg_media = false;
  bool draw = true;
  /// A new ribbon appears whenever no whole panel is left, so that a long run needs no attendant.
  bool renew = true;
  std::string serial_number = "SIM001";
  bool asleep = false;
  int sleep_minutes = 10;
  /// How many prints fail without leaving an error behind.
  int misfeeds = 0;
};

}  // namespace ribbon::simulators::d70_family

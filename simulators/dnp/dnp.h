#pragma once

#include "simulators/common/simulator.h"

namespace ribbon::simulators {

/// Any DNP or Citizen photo printer. docs/dnp.md lists its settings and faults.
Factory make_dnp;

}  // namespace ribbon::simulators

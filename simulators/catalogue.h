#pragma once

#include "simulators/common/simulator.h"

namespace ribbon::simulators {

/// The simulator of any family. Throws OptionError if the driver has none.
Factory make_simulator;

}  // namespace ribbon::simulators

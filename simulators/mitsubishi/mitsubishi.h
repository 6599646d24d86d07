#pragma once

#include "simulators/common/simulator.h"

namespace ribbon::simulators {

/// The Mitsubishi CP-D80DW.
Factory make_mitsubishi;

}  // namespace ribbon::simulators

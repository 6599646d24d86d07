#pragma once

#include "simulators/common/simulator.h"

namespace ribbon::simulators {

/// The Mitsubishi CP-D80DW and its sisters, two of which bear other makers' names.
Factory make_mitsubishi;

}  // namespace ribbon::simulators

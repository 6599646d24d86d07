#pragma once

#include "simulators/common/simulator.h"

namespace ribbon::simulators {

/// The Compuprint 3046 and 3056, in the command set that the driver's name ends with, and Epson's
/// LQ.
Factory make_compuprint;

}  // namespace ribbon::simulators

#pragma once

#include "simulators/common/simulator.h"

namespace ribbon::simulators {

/// Any Canon SELPHY. The CP820 and later take the setting `refill=resume|reset`.
Factory make_selphy;

}  // namespace ribbon::simulators

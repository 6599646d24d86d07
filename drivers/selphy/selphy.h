#pragma once

#include "core/driver.h"

namespace ribbon::selphy {

/// A driver for each Canon SELPHY ES and CP model.
Drivers drivers();

}  // namespace ribbon::selphy

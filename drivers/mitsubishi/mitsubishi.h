#pragma once

#include "core/driver.h"

namespace ribbon::mitsubishi {

/// The Mitsubishi CP-D80DW.
Drivers drivers();

}  // namespace ribbon::mitsubishi

#pragma once

#include "core/driver.h"

namespace ribbon::mitsubishi {

/// The Mitsubishi CP-D80DW and its sisters, two of which bear other makers' names.
Drivers drivers();

}  // namespace ribbon::mitsubishi

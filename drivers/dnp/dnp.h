#pragma once

#include "core/driver.h"

namespace ribbon::dnp {

/// The DNP DS40, DS80, DS-RX1, DS620, DS820 and QW410, and their Citizen twins.
Drivers drivers();

}  // namespace ribbon::dnp

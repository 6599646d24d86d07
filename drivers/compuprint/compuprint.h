#pragma once

#include "core/driver.h"

namespace ribbon::compuprint {

/// The Compuprint 3046 and 3056, each in its three command sets, and Epson-compatible printers of
/// the same widths.
Drivers drivers();

}  // namespace ribbon::compuprint

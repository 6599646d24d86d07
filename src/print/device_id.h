#pragma once

#include "core/driver.h"

namespace ribbon::print {

/// The driver for the make and model in an IEEE 1284 device ID, or null.
const Driver* match_device_id(std::string_view device_id);

}  // namespace ribbon::print

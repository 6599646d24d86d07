#pragma once

#include <optional>
#include <string_view>

#include "core/model.h"

namespace ribbon {

/// The driver's row in its family's `usb_ids.txt`, if it has one. The build generates the
/// definition from those tables, as it does the udev rules.
std::optional<UsbId> usb_id_of(std::string_view driver_name);

}  // namespace ribbon

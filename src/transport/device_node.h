#pragma once

#include <sys/types.h>

#include <string>
#include <string_view>

#include "core/descriptor.h"

namespace ribbon::transport {

/// Why this user may not open the node at `path`, and the fix. Empty if it may.
std::string access_problem(const std::string& path);

/// The kernel's name for the driver class of a character device: "tty", "printer".
std::string subsystem_of(dev_t device);

/// Opens a character device that `is_right` accepts, for this queue alone and without blocking.
/// Nothing else is ever opened, since opening alone sets some devices off. `kind` is for the
/// TransportError: "serial port".
Descriptor open_node(const std::string& path, std::string_view kind, bool (*is_right)(dev_t));

/// Which program holds the busy node at `path`, and how to free it. Empty if it is this program.
std::string holder_problem(const std::string& path);

}  // namespace ribbon::transport

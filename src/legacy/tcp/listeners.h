#pragma once

#include <string>
#include <vector>

#include "core/descriptor.h"

namespace ribbon::legacy {

/// How many connections the kernel holds for us. Past that, a sender waits in connect().
inline constexpr int listen_backlog = 4096;

/// Non-blocking sockets for IPv4 and IPv6, on every address if `host` is empty. Throws Error, whose
/// message is the system's reason alone.
std::vector<Descriptor> open_listeners(const std::string& host, int port);

}  // namespace ribbon::legacy

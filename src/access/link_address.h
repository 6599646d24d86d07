#pragma once

#include <sys/socket.h>

#include <string>

namespace ribbon::access {

/// The link (MAC) address of the device with this IP address, such as "02:00:5e:10:00:01", from the
/// kernel's table of neighbours. Empty for one that is not on a link of this machine's.
std::string link_address_of(const sockaddr& address);

}  // namespace ribbon::access

#pragma once

#include <string>

#include "core/descriptor.h"
#include "transport/open.h"

namespace ribbon::transport {

struct TcpPeer {
  std::string host;
  int port = 9100;
};

/// A non-blocking socket, connected. With `waiting`, a printer that turns the connection away is
/// taken to be serving another one, and is tried again for a minute. Throws as open() does.
Descriptor connect_to(const TcpPeer& peer, const std::stop_token& stop, const Waiting& waiting);

/// Throws away what the printer has said. False once it has closed its side, or is gone.
bool discard_input(int socket);

}  // namespace ribbon::transport

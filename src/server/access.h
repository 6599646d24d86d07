#pragma once

#include <pappl/pappl.h>

#include <string>

namespace ribbon::server {

/// Where a connection comes from.
struct Peer {
  std::string address;  ///< "localhost" for this machine.
  bool this_machine = false;
  /// Through the socket that only the service's user and group can open.
  bool local_socket = false;
};

Peer peer_of(pappl_client_t* client);

/// Who makes a request.
struct Caller {
  Peer peer;
  /// May change anything. Everyone else is a guest.
  bool owner = false;
};

Caller caller_of(pappl_client_t* client);

}  // namespace ribbon::server

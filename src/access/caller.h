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
  bool encrypted = false;
};

Peer peer_of(pappl_client_t* client);

/// Who makes a request.
struct Caller {
  Peer peer;
  /// May change anything. Everyone else is a guest.
  bool owner = false;
  /// Why the password that came with the request did not count.
  std::string password_problem;
  /// It was not even tried, after too many wrong ones.
  bool must_wait = false;
};

/// By the connection alone. Doorkeeper also knows the password.
Caller caller_of(pappl_client_t* client);

}  // namespace ribbon::server

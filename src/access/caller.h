#pragma once

#include <string>

#include "access/own_names.h"
#include "http/request.h"
#include "queue/sender.h"

namespace ribbon::access {

/// Where a connection comes from.
struct Peer {
  std::string address;  ///< "localhost" for this machine.
  bool this_machine = false;
  /// Through the socket that only the service's user and group can open.
  bool local_socket = false;
  bool encrypted = false;
  std::string link_address;  ///< Empty unless it is on a link of this machine's.
};

Peer peer_of(int socket);
Peer peer_of(http_t* http);
/// As the sender of a job, under the name that it claims.
queue::Sender sender_of(const Peer& peer, std::string user);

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

/// By the connection alone. Authenticator also knows the password.
Caller caller_of(const http::Request& request, const OwnNames& own_names);

}  // namespace ribbon::access

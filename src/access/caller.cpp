#include "access/caller.h"

#include <array>

namespace ribbon::access {
namespace {

/// A client on this machine may come by any of its addresses.
bool is_own_address(http_t* http) {
  http_addr_t own{};
  socklen_t size = sizeof own;
  return getsockname(httpGetFd(http), &own.addr, &size) == 0 &&
         httpAddrEqual(&own, httpGetAddress(http)) != 0;
}

}  // namespace

Peer peer_of(http_t* http) {
  http_addr_t* address = httpGetAddress(http);
  const bool local_socket = httpAddrFamily(address) == AF_LOCAL;
  const bool encrypted = httpIsEncrypted(http) != 0;
  if (local_socket || httpAddrLocalhost(address) != 0 || is_own_address(http))
    return {"localhost", true, local_socket, encrypted};
  std::array<char, 256> text{};
  return {httpAddrString(address, text.data(), text.size()), false, false, encrypted};
}

Caller caller_of(const http::Request& request, const OwnNames& own_names) {
  Caller caller{peer_of(request.connection)};
  if (caller.peer.this_machine && !caller.peer.local_socket &&
      !own_names.has(request.authority.host)) {
    // A hostile page can point its own name at this machine, and a browser here then lets it read
    // and post. Nor are this machine's jobs its own.
    caller.peer = {"localhost under a foreign name", false, false, caller.peer.encrypted};
  }
  caller.owner = caller.peer.this_machine;
  return caller;
}

}  // namespace ribbon::access

#include "access/caller.h"

#include <array>

#include "access/link_address.h"

namespace ribbon::access {
namespace {

http_addr_t address_of(int socket, int (*ask)(int, sockaddr*, socklen_t*)) {
  http_addr_t address{};
  socklen_t size = sizeof address;
  ask(socket, &address.addr, &size);
  return address;
}

Peer peer_at(const http_addr_t& address, int socket) {
  const bool local_socket = address.addr.sa_family == AF_LOCAL;
  // A client on this machine may come by any of its addresses.
  const http_addr_t own = address_of(socket, getsockname);
  if (local_socket || httpAddrLocalhost(&address) != 0 || httpAddrEqual(&own, &address) != 0)
    return {"localhost", true, local_socket};
  std::array<char, 256> text{};
  return {.address = httpAddrString(&address, text.data(), text.size()),
          .link_address = link_address_of(address.addr)};
}

}  // namespace

Peer peer_of(int socket) {
  const http_addr_t address = address_of(socket, getpeername);
  return address.addr.sa_family != AF_UNSPEC ? peer_at(address, socket) : Peer{"unknown"};
}

Peer peer_of(http_t* http) {
  Peer peer = peer_at(*httpGetAddress(http), httpGetFd(http));
  peer.encrypted = httpIsEncrypted(http) != 0;
  return peer;
}

queue::Sender sender_of(const Peer& peer, std::string user) {
  return {std::move(user), peer.address, peer.link_address};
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

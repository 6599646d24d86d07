#include "server/access.h"

#include <arpa/inet.h>

#include <array>

namespace ribbon::server {
namespace {

/// A web page can point its own name at 127.0.0.1, and PAPPL takes any name that starts with a
/// digit.
bool host_can_be_rebound(std::string_view host) {
  if (host.empty() || std::isdigit(static_cast<unsigned char>(host.front())) == 0) return false;
  in_addr address{};
  return inet_pton(AF_INET, std::string(host).c_str(), &address) != 1 && !host.ends_with(".local");
}

/// A client on this machine may come by any of its addresses.
bool is_own_address(http_t* http) {
  http_addr_t own{};
  socklen_t size = sizeof own;
  return getsockname(httpGetFd(http), &own.addr, &size) == 0 &&
         httpAddrEqual(&own, httpGetAddress(http)) != 0;
}

}  // namespace

Peer peer_of(pappl_client_t* client) {
  http_t* http = papplClientGetHTTP(client);
  http_addr_t* address = httpGetAddress(http);
  const bool local_socket = httpAddrFamily(address) == AF_LOCAL;
  if (local_socket || httpAddrLocalhost(address) != 0 || is_own_address(http))
    return {"localhost", true, local_socket};
  std::array<char, 256> text{};
  return {httpAddrString(address, text.data(), text.size()), false, false};
}

Caller caller_of(pappl_client_t* client) {
  Caller caller{peer_of(client)};
  caller.owner = caller.peer.this_machine && !host_can_be_rebound(papplClientGetHostName(client));
  return caller;
}

}  // namespace ribbon::server

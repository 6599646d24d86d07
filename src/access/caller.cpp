#include "access/caller.h"

#include <arpa/inet.h>
#include <strings.h>
#include <unistd.h>

#include <array>

namespace ribbon::server {
namespace {

/// A hostile page can point its own name at this machine, and a browser here then lets it read and
/// post. PAPPL takes any name that starts with a digit or ends in .local.
bool host_can_be_rebound(pappl_client_t* client) {
  std::string host = papplClientGetHostName(client);
  if (host.ends_with('.')) host.pop_back();
  in_addr address{};
  if (host.starts_with('[') || inet_pton(AF_INET, host.c_str(), &address) == 1) return false;
  std::array<char, 256> advertised{};
  papplSystemGetHostName(papplClientGetSystem(client), advertised.data(), advertised.size());
  std::array<char, 256> machine{};
  gethostname(machine.data(), machine.size() - 1);
  const auto is = [&](const std::string& own) {
    return strcasecmp(host.c_str(), own.c_str()) == 0;
  };
  return !is("localhost") && !is(advertised.data()) && !is(std::string(machine.data()) + ".local");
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
  const bool encrypted = httpIsEncrypted(http) != 0;
  if (local_socket || httpAddrLocalhost(address) != 0 || is_own_address(http))
    return {"localhost", true, local_socket, encrypted};
  std::array<char, 256> text{};
  return {httpAddrString(address, text.data(), text.size()), false, false, encrypted};
}

Caller caller_of(pappl_client_t* client) {
  Caller caller{peer_of(client)};
  if (caller.peer.this_machine && !caller.peer.local_socket && host_can_be_rebound(client)) {
    // Nor are this machine's jobs its own.
    caller.peer = {"localhost under a foreign name", false, false, caller.peer.encrypted};
  }
  caller.owner = caller.peer.this_machine;
  return caller;
}

}  // namespace ribbon::server

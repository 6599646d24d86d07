#include <fmt/core.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <future>
#include <thread>

#include "core/error.h"
#include "core/handle.h"
#include "transport/ports.h"
#include "transport/stream.h"
#include "transport/text.h"

namespace ribbon::transport {
namespace {

using namespace std::chrono_literals;
using Addresses = Handle<addrinfo, freeaddrinfo>;

struct TcpPeer {
  std::string host;
  int port = 9100;
};

TcpPeer tcp_peer(const Uri& uri) {
  uri.allow({});
  std::string_view rest = uri.authority();
  const bool bracketed = rest.starts_with('[') && rest.find(']') != std::string_view::npos;
  const std::size_t host_size = bracketed ? rest.find(']') + 1 : rest.find(':');
  TcpPeer peer{std::string(bracketed ? rest.substr(1, host_size - 2) : rest.substr(0, host_size))};
  rest.remove_prefix(std::min(host_size, rest.size()));

  const std::string_view punctuation = bracketed ? ":.%-_" : ".-_";
  const auto fits = [&](char c) {
    return is_alphanumeric(c) || punctuation.find(c) != std::string_view::npos;
  };
  if (peer.host.empty() || !std::all_of(peer.host.begin(), peer.host.end(), fits) ||
      uri.path().size() > 1) {
    uri.refuse("it takes a host and a port only, as in socket://printer.local:9100");
  }
  if (!rest.empty()) peer.port = rest[0] == ':' ? whole_number(rest.substr(1)).value_or(0) : 0;
  if (peer.port < 1 || peer.port > 65535) uri.refuse("the port must be from 1 to 65535");
  return peer;
}

Addresses resolve(const TcpPeer& peer, const std::stop_token& stop) {
  // getaddrinfo() cannot be interrupted, so it gets a thread that can be left behind. The
  // resolver's own time limits end that thread.
  std::packaged_task<Addresses()> lookup([peer] {
    const addrinfo hints{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
    addrinfo* found = nullptr;
    const std::string port = std::to_string(peer.port);
    return Addresses(getaddrinfo(peer.host.c_str(), port.c_str(), &hints, &found) == 0 ? found
                                                                                       : nullptr);
  });
  std::future<Addresses> result = lookup.get_future();
  std::thread(std::move(lookup)).detach();
  while (result.wait_for(50ms) != std::future_status::ready) {
    if (stop.stop_requested()) throw Interrupted();
  }
  Addresses addresses = result.get();
  if (!addresses) {
    throw TransportError(fmt::format(
        "Cannot find {} on the network: check the name, and that the printer is on.", peer.host));
  }
  return addresses;
}

void set_socket_option(const Descriptor& socket, int level, int name, int value) {
  setsockopt(socket.get(), level, name, &value, sizeof value);
}

/// Returns 0 or an errno.
int connect_within(const Descriptor& socket, const addrinfo& address, Duration patience,
                   const std::stop_token& stop) {
  if (connect(socket.get(), address.ai_addr, address.ai_addrlen) == 0) return 0;
  if (errno != EINPROGRESS) return errno;
  if (!wait_for(socket.get(), POLLOUT, real_clock().now() + patience, stop)) return ETIMEDOUT;
  int error = 0;
  socklen_t size = sizeof error;
  return getsockopt(socket.get(), SOL_SOCKET, SO_ERROR, &error, &size) == 0 ? error : errno;
}

Descriptor connect_to(const TcpPeer& peer, const std::stop_token& stop) {
  const Addresses addresses = resolve(peer, stop);
  int error = 0;
  for (const addrinfo* address = addresses.get(); address != nullptr; address = address->ai_next) {
    Descriptor socket(::socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
    if (!socket) {
      error = errno;
      continue;
    }
    // A small buffer keeps what we count as sent close to what the printer has.
    set_socket_option(socket, SOL_SOCKET, SO_SNDBUF, 16384);
    set_socket_option(socket, IPPROTO_TCP, TCP_NODELAY, 1);
    // Probes, unlike a time limit, tell a printer that is off from one that is out of paper.
    set_socket_option(socket, SOL_SOCKET, SO_KEEPALIVE, 1);
    set_socket_option(socket, IPPROTO_TCP, TCP_KEEPIDLE, 15);
    set_socket_option(socket, IPPROTO_TCP, TCP_KEEPINTVL, 5);
    error = connect_within(socket, *address, 5s, stop);
    if (stop.stop_requested()) throw Interrupted();
    if (error == 0) return socket;
  }
  throw TransportError(fmt::format(
      "Cannot connect to {} port {} ({}): check that the printer is on and not serving another "
      "computer.",
      peer.host, peer.port, error_text(error)));
}

class SocketTransport final : public Stream {
 public:
  SocketTransport(const TcpPeer& peer, const std::stop_token& stop)
      : Stream(connect_to(peer, stop), peer.host, "check the printer's power and network cable") {}

  ~SocketTransport() override {
    if (drain_briefly()) {
      // Closing over unread input resets the connection, and a printer may drop its buffer then.
      std::array<char, 16384> unread{};
      recv(fd(), unread.data(), unread.size(), 0);
    } else {
      // The kernel would go on delivering a cancelled job once the printer reads again.
      const linger discard{.l_onoff = 1, .l_linger = 0};
      setsockopt(fd(), SOL_SOCKET, SO_LINGER, &discard, sizeof discard);
    }
  }

  /// A printer may hang up as soon as it has everything, and that is no failure.
  std::size_t unsent() override {
    const std::size_t waiting = queued();
    if (waiting > 0) check_alive();
    return waiting;
  }

 private:
  ssize_t put(ByteView bytes) override {
    return send(fd(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
  }
};

}  // namespace

Port socket_port(const Uri& uri) {
  return {{}, [peer = tcp_peer(uri)](const std::stop_token& stop) {
            return std::make_unique<SocketTransport>(peer, stop);
          }};
}

}  // namespace ribbon::transport

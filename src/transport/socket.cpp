#include <fcntl.h>
#include <linux/tcp.h>
#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <cstddef>
#include <system_error>
#include <thread>
#include <utility>

#include "transport/ports.h"
#include "transport/stream.h"
#include "transport/tcp_connection.h"
#include "transport/text.h"

namespace ribbon::transport {
namespace {

using namespace std::chrono_literals;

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

/// How many bytes the printer last said that it had room for. Nothing before Linux 5.4.
std::optional<std::size_t> offered_window(int socket) {
  tcp_info info{};
  socklen_t size = sizeof info;
  const bool told = getsockopt(socket, IPPROTO_TCP, TCP_INFO, &info, &size) == 0 &&
                    size >= offsetof(tcp_info, tcpi_snd_wnd) + sizeof info.tcpi_snd_wnd;
  return told ? std::optional<std::size_t>(info.tcpi_snd_wnd) : std::nullopt;
}

/// With data under way the kernel sends no keep-alive probes, and tries for a quarter of an hour.
/// TCP_USER_TIMEOUT would also give up on a printer that answers but is out of paper.
bool has_fallen_silent(int socket) {
  tcp_info info{};
  socklen_t size = sizeof info;
  if (getsockopt(socket, IPPROTO_TCP, TCP_INFO, &info, &size) != 0) return false;
  const bool data_unanswered = info.tcpi_last_data_sent > 5'000 &&
                               info.tcpi_last_data_sent + 5'000 < info.tcpi_last_ack_recv;
  return info.tcpi_last_ack_recv > 80'000 && (data_unanswered || info.tcpi_probes >= 2);
}

/// A card may hold the connection until it has printed everything, and drop the rest if what it
/// says meanwhile meets a closed socket. So a thread that no one waits for reads to the end.
void read_to_the_end(Descriptor socket) {
  try {
    std::thread([socket = std::move(socket)] {
      const TimePoint deadline = real_clock().now() + 10min;
      pollfd watched{socket.get(), POLLIN, 0};
      while (discard_input(socket.get()) && real_clock().now() < deadline) {
        poll(&watched, 1, 1000);
        std::this_thread::sleep_for(10ms);
      }
    }).detach();
  } catch (const std::system_error&) {
    return;  // Then it is closed at once, which most cards do not mind.
  }
}

/// It writes only what the printer has room for. Nothing then waits in the kernel, where a stop
/// could neither count on it nor take it back, and where it would suspend the keep-alive probes.
class SocketTransport final : public Stream {
 public:
  SocketTransport(const TcpPeer& peer, const std::stop_token& stop, const Waiting& waiting)
      : Stream(connect_to(peer, stop, waiting), peer.host,
               "check the printer's power and network cable") {}

  ~SocketTransport() override {
    if (!half_closed_ && !drain_briefly()) {
      // The kernel would go on delivering a cancelled job once the printer reads again.
      const linger discard{.l_onoff = 1, .l_linger = 0};
      setsockopt(fd(), SOL_SOCKET, SO_LINGER, &discard, sizeof discard);
    } else if (!try_drain()) {
      read_to_the_end(Descriptor(fcntl(fd(), F_DUPFD_CLOEXEC, 0)));
    }
  }

  /// A printer may hang up as soon as it has everything, and that is no failure.
  std::size_t unsent() override {
    const std::size_t waiting = queued();
    if (waiting > 0) check_alive();
    if (waiting > 0 && has_fallen_silent(fd())) fail(ETIMEDOUT);
    return waiting;
  }

  bool try_drain() override {
    if (!half_closed_ && queued() > 0) return false;
    if (!std::exchange(half_closed_, true)) shutdown(fd(), SHUT_WR);
    return !discard_input(fd());
  }

 private:
  ssize_t put(ByteView bytes) override {
    check_alive();
    discard_input(fd());
    // In this order, since an acknowledgement between the two can then only understate the room.
    const std::size_t under_way = queued();
    if (const auto window = offered_window(fd())) {
      bytes = bytes.first(std::min(bytes.size(), *window - std::min(*window, under_way)));
    }
    return bytes.empty() ? 0 : send(fd(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
  }

  bool half_closed_ = false;
};

}  // namespace

Port socket_port(const Uri& uri) {
  return {
      .open_slowly = [peer = tcp_peer(uri)](const std::stop_token& stop, const Waiting& waiting) {
        return std::make_unique<SocketTransport>(peer, stop, waiting);
      }};
}

}  // namespace ribbon::transport

#include "transport/tcp_connection.h"

#include <fmt/format.h>
#include <linux/tcp.h>
#include <netdb.h>
#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>

#include <array>
#include <future>
#include <thread>

#include "core/error.h"
#include "core/handle.h"
#include "transport/stream.h"

namespace ribbon::transport {
namespace {

using namespace std::chrono_literals;
using Addresses = Handle<addrinfo, freeaddrinfo>;

void set_socket_option(const Descriptor& socket, int level, int name, int value) {
  setsockopt(socket.get(), level, name, &value, sizeof value);
}

class Dialler {
 public:
  Dialler(const TcpPeer& peer, const std::stop_token& stop, const Waiting& waiting)
      : peer_(peer), stop_(stop), waiting_(waiting) {}

  Descriptor dial() {
    const Addresses addresses = resolve();
    const TimePoint give_up = real_clock().now() + (waiting_ ? 60s : 0s);
    while (true) {
      int error = 0;
      for (const addrinfo* address = addresses.get(); address != nullptr;
           address = address->ai_next) {
        Descriptor socket(
            ::socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
        const int outcome = socket ? connect_socket(socket, *address) : errno;
        if (outcome == 0) return socket;
        if (error != ECONNREFUSED) error = outcome;
      }
      if (error != ECONNREFUSED || real_clock().now() >= give_up) {
        throw TransportError(
            fmt::format("Cannot connect to {} port {} ({}): check that the printer is on and not "
                        "serving another "
                        "computer.",
                        peer_.host, peer_.port, error_text(error)));
      }
      why_ = fmt::format("Waiting for {}, which takes no connection: it may be busy with another.",
                         peer_.host);
      const TimePoint again = real_clock().now() + 1s;
      do {
        check_in();
      } while (pause_before(again, moment, stop_));
    }
  }

 private:
  static constexpr Duration moment = 50ms;

  /// Lets the caller end the wait.
  void check_in() const {
    if (stop_.stop_requested()) throw Interrupted();
    if (waiting_) waiting_(why_);
  }

  [[nodiscard]] Addresses resolve() const {
    // getaddrinfo() cannot be interrupted, so it gets a thread that can be left behind. The
    // resolver's own time limits end that thread.
    std::packaged_task<Addresses()> lookup([peer = peer_] {
      const addrinfo hints{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
      addrinfo* found = nullptr;
      const std::string port = std::to_string(peer.port);
      return Addresses(getaddrinfo(peer.host.c_str(), port.c_str(), &hints, &found) == 0 ? found
                                                                                         : nullptr);
    });
    std::future<Addresses> result = lookup.get_future();
    std::thread(std::move(lookup)).detach();
    do {
      check_in();
    } while (result.wait_for(moment) != std::future_status::ready);
    Addresses addresses = result.get();
    if (!addresses) {
      throw TransportError(
          fmt::format("Cannot find {} on the network: check the name, and that the printer is on.",
                      peer_.host));
    }
    return addresses;
  }

  /// Returns 0 or an errno.
  [[nodiscard]] int connect_socket(const Descriptor& socket, const addrinfo& address) const {
    // A small buffer keeps what we count as sent close to what the printer has.
    set_socket_option(socket, SOL_SOCKET, SO_SNDBUF, 16384);
    set_socket_option(socket, IPPROTO_TCP, TCP_NODELAY, 1);
    // Probes, unlike a time limit, tell a printer that is off from one that is out of paper. Their
    // answers also say when it has room again.
    set_socket_option(socket, SOL_SOCKET, SO_KEEPALIVE, 1);
    set_socket_option(socket, IPPROTO_TCP, TCP_KEEPIDLE, 5);
    set_socket_option(socket, IPPROTO_TCP, TCP_KEEPINTVL, 5);
    set_socket_option(socket, IPPROTO_TCP, TCP_KEEPCNT, 15);
    if (connect(socket.get(), address.ai_addr, address.ai_addrlen) != 0 && errno != EINPROGRESS) {
      return errno;
    }
    const TimePoint deadline = real_clock().now() + 5s;
    while (!wait_for(socket.get(), POLLOUT, real_clock().now() + moment, stop_)) {
      check_in();
      if (real_clock().now() >= deadline) return ETIMEDOUT;
    }
    // Some cards turn a second connection away by accepting it and hanging up.
    int error = 0;
    socklen_t size = sizeof error;
    if (getsockopt(socket.get(), SOL_SOCKET, SO_ERROR, &error, &size) != 0) return errno;
    if (error != 0) return error == ECONNRESET || error == EPIPE ? ECONNREFUSED : error;
    return wait_for(socket.get(), POLLRDHUP, real_clock().now() + 2 * moment, stop_) ? ECONNREFUSED
                                                                                     : 0;
  }

  const TcpPeer& peer_;
  const std::stop_token& stop_;
  const Waiting& waiting_;
  std::string why_;
};

}  // namespace

Descriptor connect_to(const TcpPeer& peer, const std::stop_token& stop, const Waiting& waiting) {
  return Dialler(peer, stop, waiting).dial();
}

bool discard_input(int socket) {
  std::array<char, 16384> unread{};
  const ssize_t size = recv(socket, unread.data(), unread.size(), MSG_DONTWAIT);
  return size > 0 || (size < 0 && (errno == EAGAIN || errno == EINTR));
}

}  // namespace ribbon::transport

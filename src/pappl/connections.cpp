#include "pappl/connections.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>

#include "access/caller.h"
#include "core/error.h"

namespace ribbon::pappl {
namespace {

/// Makes the silence look like a lost connection. libcups would take it for the end of the body.
int cut_off_silent_client(http_t* http, void* /*data*/) {
  shutdown(httpGetFd(http), SHUT_RDWR);
  return 1;
}

void say_too_busy(int socket) {
  constexpr std::string_view text = "Too many clients are connected: try again in a moment.\n";
  const std::string reply = fmt::format(
      "HTTP/1.1 503 Service Unavailable\r\nRetry-After: 5\r\nConnection: close\r\n"
      "Content-Type: text/plain\r\nContent-Length: {}\r\n\r\n{}",
      text.size(), text);
  send(socket, reply.data(), reply.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
  shutdown(socket, SHUT_WR);
  // Closing with the request unread would reset the connection before the reply is seen.
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(1);
  std::array<char, 16384> unread{};
  pollfd readable{socket, POLLIN, 0};
  while (std::chrono::steady_clock::now() < deadline && poll(&readable, 1, 200) > 0 &&
         recv(socket, unread.data(), unread.size(), 0) > 0) {
  }
}

}  // namespace

Connections::Place::Place(Connections& connections, http_t* http) : connections_(connections) {
  const access::Peer peer = access::peer_of(http);
  const std::string device = access::sender_of(peer, {}).device();
  Descriptor socket(fcntl(httpGetFd(http), F_DUPFD_CLOEXEC, 0));
  const std::lock_guard lock(connections.mutex_);
  auto& open = connections.open_;
  const auto from_there = std::count_if(
      open.begin(), open.end(), [&](const Connection& each) { return each.device == device; });
  // No one guest can take every place, and the command line always gets in.
  const bool room = std::ssize(open) < connections.limit_ &&
                    (peer.this_machine || from_there <= connections.limit_ / 2);
  if (connections.closing_ || !(room || peer.local_socket)) {
    // Only PAPPL can free a client, and it must read no request on the way.
    const Descriptor nothing(::open("/dev/null", O_RDWR | O_CLOEXEC));
    if (dup3(nothing.get(), httpGetFd(http), O_CLOEXEC) < 0) throw Error("Too many open files.");
    turned_away_ = std::move(socket);
    return;
  }
  entry_ = open.insert(open.end(), {std::move(socket), device});
  admitted_ = true;
  httpSetTimeout(http, static_cast<double>(connections.patience_.count()), cut_off_silent_client,
                 nullptr);
}

Connections::Place::~Place() {
  if (!admitted_) {
    if (turned_away_) say_too_busy(turned_away_.get());
    return;
  }
  const std::lock_guard lock(connections_.mutex_);
  connections_.open_.erase(entry_);
  connections_.left_.notify_all();
}

void Connections::close_all() {
  std::unique_lock lock(mutex_);
  closing_ = true;
  for (int how = SHUT_RD; !open_.empty(); how = SHUT_RDWR) {
    for (const Connection& each : open_) shutdown(each.socket.get(), how);
    left_.wait_for(lock, std::chrono::milliseconds(300), [this] { return open_.empty(); });
  }
}

}  // namespace ribbon::pappl

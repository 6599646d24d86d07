#include "pappl/connections.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>

#include "access/caller.h"

namespace ribbon::server {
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

bool Connections::enter(pappl_client_t* client) {
  http_t* http = papplClientGetHTTP(client);
  const Peer peer = peer_of(client);
  {
    const std::lock_guard lock(mutex_);
    const auto from_there = std::count_if(open_.begin(), open_.end(), [&](const auto& entry) {
      return entry.second.address == peer.address;
    });
    // No one guest can take every place, and the command line always gets in.
    const bool room =
        static_cast<int>(open_.size()) < limit_ && (peer.this_machine || from_there <= limit_ / 2);
    if (!closing_ && (room || peer.local_socket)) {
      open_[std::this_thread::get_id()] = {Descriptor(fcntl(httpGetFd(http), F_DUPFD_CLOEXEC, 0)),
                                           peer.address};
      httpSetTimeout(http, static_cast<double>(patience_.count()), cut_off_silent_client, nullptr);
      return true;
    }
  }
  say_too_busy(httpGetFd(http));
  return false;
}

void Connections::leave() {
  const std::lock_guard lock(mutex_);
  open_.erase(std::this_thread::get_id());
  left_.notify_all();
}

void Connections::close_all() {
  std::unique_lock lock(mutex_);
  closing_ = true;
  for (int how = SHUT_RD; !open_.empty(); how = SHUT_RDWR) {
    for (const auto& entry : open_) shutdown(entry.second.socket.get(), how);
    left_.wait_for(lock, std::chrono::milliseconds(300), [this] { return open_.empty(); });
  }
}

}  // namespace ribbon::server

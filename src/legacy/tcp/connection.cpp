#include "legacy/tcp/connection.h"

#include <fmt/format.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <cstring>

#include "core/error.h"

namespace ribbon::legacy {
namespace {

/// How soon a stop is noticed, and how long a pause may be after it.
constexpr std::chrono::milliseconds stop_check_interval{100};

template <typename Value>
void set_socket_option(const Descriptor& socket, int level, int name, const Value& value) {
  setsockopt(socket.get(), level, name, &value, sizeof value);
}

void wait_for_socket(const Descriptor& socket, short event, Duration longest) {
  const auto time = std::chrono::ceil<std::chrono::milliseconds>(longest);
  pollfd watched{socket.get(), event, 0};
  poll(&watched, 1, static_cast<int>(std::min(time, stop_check_interval).count()));
}

void throw_unless_busy() {
  if (errno != EAGAIN && errno != EINTR) {
    throw Error(fmt::format("The connection broke: {}.", std::strerror(errno)));
  }
}

}  // namespace

Connection::Connection(Descriptor socket)
    : socket_(std::move(socket)), peer_(access::peer_of(socket_.get())) {
  set_socket_option(socket_, SOL_SOCKET, SO_LINGER, linger{1, 0});
}

Connection::Arrival Connection::receive(std::string& piece, Duration patience,
                                        const std::stop_token& stop) {
  constexpr std::chrono::seconds longest_after_stop{5};
  piece.resize(64 << 10);
  while (true) {
    const TimePoint now = real_clock().now();
    if (stop.stop_requested()) {
      stop_deadline_ = std::min(stop_deadline_, now + longest_after_stop);
      if (now > stop_deadline_) throw Error("The port is closing.");
      patience = std::min<Duration>(patience, stop_check_interval);
    }
    const ssize_t size = recv(socket_.get(), piece.data(), piece.size(), 0);
    if (size >= 0) {
      piece.resize(size);
      if (size == 0) return Arrival::end;
      note_input(piece.size());
      return Arrival::data;
    }
    throw_unless_busy();
    if (now >= last_traffic_ + patience) {
      piece.clear();
      read_without_pause_ = 0;
      return Arrival::silence;
    }
    wait_for_socket(socket_, POLLIN, last_traffic_ + patience - now);
  }
}

void Connection::note_input(std::size_t size) {
  // With more than this waiting, it may have been our full window that kept the sender silent.
  constexpr std::size_t smallest_window = 16 << 10;
  read_without_pause_ = std::min(read_without_pause_ + size, smallest_window);
  tcp_info info{};
  socklen_t length = sizeof info;
  if (read_without_pause_ < smallest_window) {
    getsockopt(socket_.get(), IPPROTO_TCP, TCP_INFO, &info, &length);
  }
  last_traffic_ = std::max(
      last_traffic_, real_clock().now() - std::chrono::milliseconds(info.tcpi_last_data_recv));
}

void Connection::send(std::string_view bytes, Duration patience, const std::stop_token& stop) {
  const TimePoint deadline = real_clock().now() + patience;
  while (!bytes.empty()) {
    if (const ssize_t size = ::send(socket_.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
        size >= 0) {
      bytes.remove_prefix(size);
      continue;
    }
    throw_unless_busy();
    if (stop.stop_requested() || real_clock().now() > deadline) {
      throw Error("The client does not read the reply.");
    }
    wait_for_socket(socket_, POLLOUT, patience);
  }
  last_traffic_ = real_clock().now();
}

void Connection::expect_more(bool in_mid_job) const {
  set_socket_option(socket_, IPPROTO_TCP, TCP_KEEPIDLE, in_mid_job ? 10 : 600);
  set_socket_option(socket_, IPPROTO_TCP, TCP_KEEPINTVL, in_mid_job ? 5 : 120);
  set_socket_option(socket_, IPPROTO_TCP, TCP_KEEPCNT, in_mid_job ? 3 : 10);
  set_socket_option(socket_, SOL_SOCKET, SO_KEEPALIVE, 1);
}

void Connection::end_output() const { shutdown(socket_.get(), SHUT_WR); }

void Connection::close() {
  set_socket_option(socket_, SOL_SOCKET, SO_LINGER, linger{0, 0});
  socket_ = Descriptor();
}

}  // namespace ribbon::legacy

#include "legacy/raw_connection.h"

#include <fmt/format.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>

#include <cstring>

#include "core/error.h"
#include "print/formats.h"

namespace ribbon::legacy {
namespace {

/// Any web page can have a browser send a request here, and a port scanner does so by itself.
bool is_web_request(ByteView start) {
  const std::string_view text(reinterpret_cast<const char*>(start.data()), start.size());
  for (const char* method : {"GET /", "HEAD /", "OPTIONS /", "POST /"}) {
    if (text.starts_with(method)) return true;
  }
  return false;
}

}  // namespace

RawConnection::RawConnection(Descriptor socket, std::string address)
    : socket_(std::move(socket)), address_(std::move(address)) {
  reset_on_close(true);  // Also if the server is killed.
  // A sender that has died in mid-job shows within 25 seconds, and is not taken to have finished.
  const auto set = [&](int level, int name, int value) {
    setsockopt(socket_.get(), level, name, &value, sizeof value);
  };
  set(SOL_SOCKET, SO_KEEPALIVE, 1);
  set(IPPROTO_TCP, TCP_KEEPIDLE, 10);
  set(IPPROTO_TCP, TCP_KEEPINTVL, 5);
  set(IPPROTO_TCP, TCP_KEEPCNT, 3);
}

void RawConnection::take_job(queue::Queue& queue, queue::Queues& queues,
                             const std::stop_token& stop) noexcept {
  try {
    store_job(queue, queues, stop);
    reset_on_close(false);
  } catch (const std::exception& failure) {
    queues.context().log(LogLevel::warning,
                         fmt::format("[{}] A job from {} on the raw port is refused. {}",
                                     queue.name(), address_, failure.what()));
  }
  socket_ = Descriptor();
}

void RawConnection::store_job(queue::Queue& queue, queue::Queues& queues,
                              const std::stop_token& stop) {
  const std::chrono::seconds patience = queues.context().limits.document_timeout;
  Bytes piece;
  Arrival arrival = receive(piece, patience, stop);
  if (arrival != Arrival::data) return;  // Someone is only seeing whether the printer is there.
  if (is_web_request(piece)) throw Error("It is a web request.");

  // No password can come this way, and a page in the owner's browser could, so all are guests.
  queue::CheckedJob job =
      queue.admit({.name = "Raw port", .sender = {"raw-port", address_}, .guest = true});
  auto document = queues.spool().create();
  for (; arrival == Arrival::data; arrival = receive(piece, patience, stop))
    document->append(piece);
  // Some old systems never close, and count on the print server to end the job.
  if (arrival == Arrival::silence) {
    job.request.note = fmt::format("The sender fell silent for {} seconds, which ended the job.",
                                   patience.count());
  }
  queue.submit(job, queue::Upload{std::move(document), std::string(print::automatic_format)});
}

RawConnection::Arrival RawConnection::receive(Bytes& piece, Duration patience,
                                              const std::stop_token& stop) const {
  constexpr int glance_ms = 100;
  piece.resize(64 << 10);
  for (const TimePoint deadline = real_clock().now() + patience; real_clock().now() < deadline;) {
    if (stop.stop_requested()) throw Error("The server is stopping.");
    pollfd readable{socket_.get(), POLLIN, 0};
    poll(&readable, 1, glance_ms);
    const ssize_t size = recv(socket_.get(), piece.data(), piece.size(), 0);
    if (size < 0 && (errno == EAGAIN || errno == EINTR)) continue;
    if (size < 0) throw Error(fmt::format("The connection broke: {}.", std::strerror(errno)));
    piece.resize(size);
    return size > 0 ? Arrival::data : Arrival::end;
  }
  return Arrival::silence;
}

void RawConnection::reset_on_close(bool reset) const {
  const linger at_once{reset ? 1 : 0, 0};
  setsockopt(socket_.get(), SOL_SOCKET, SO_LINGER, &at_once, sizeof at_once);
}

}  // namespace ribbon::legacy

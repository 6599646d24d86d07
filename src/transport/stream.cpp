#include "transport/stream.h"

#include <fmt/format.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <array>
#include <system_error>

#include "core/error.h"

namespace ribbon::transport {

using namespace std::chrono_literals;

bool wait_for(int fd, short events, TimePoint deadline, const std::stop_token& stop) {
  const Descriptor waker(eventfd(0, EFD_CLOEXEC));
  if (!waker) throw TransportError(fmt::format("Cannot wait for a device: {}.", error_text(errno)));
  const std::stop_callback wake(stop, [&] { eventfd_write(waker.get(), 1); });
  while (!stop.stop_requested()) {
    const Duration left = std::clamp<Duration>(deadline - real_clock().now(), 0s, 1h);
    std::array<pollfd, 2> watched{{{fd, events, 0}, {waker.get(), POLLIN, 0}}};
    poll(watched.data(), watched.size(),
         static_cast<int>(std::chrono::ceil<std::chrono::milliseconds>(left).count()));
    if (watched[0].revents != 0) return true;
    if (left == 0s) break;
  }
  return false;
}

bool pause_before(TimePoint deadline, Duration pause, const std::stop_token& stop) {
  const Duration left = deadline - real_clock().now();
  return left > 0s && real_clock().sleep(std::min(pause, left), stop);
}

std::string error_text(int error) { return std::generic_category().message(error); }

Stream::Stream(Descriptor descriptor, std::string name, std::string_view remedy)
    : descriptor_(std::move(descriptor)), name_(std::move(name)), remedy_(remedy) {}

ssize_t Stream::put(ByteView bytes) { return ::write(fd(), bytes.data(), bytes.size()); }

std::size_t Stream::write_some(ByteView bytes, Duration timeout, const std::stop_token& stop) {
  if (bytes.empty() || stop.stop_requested()) return 0;
  const TimePoint deadline = real_clock().now() + timeout;
  // The pause is for ports that poll() calls ready whatever the printer says.
  do {
    const ssize_t taken = put(bytes);
    if (taken > 0) return taken;
    if (taken < 0 && errno != EAGAIN && errno != EINTR) fail(errno);
  } while (pause_before(deadline, 5ms, stop) && wait_for(fd(), POLLOUT, deadline, stop));
  return 0;
}

std::size_t Stream::read_some(std::span<std::uint8_t> buffer, Duration timeout,
                              const std::stop_token& stop) {
  const TimePoint deadline = real_clock().now() + timeout;
  while (!buffer.empty() && wait_for(fd(), POLLIN, deadline, stop)) {
    const ssize_t size = ::read(fd(), buffer.data(), buffer.size());
    if (size > 0) return size;
    if (size < 0 && errno != EAGAIN && errno != EINTR) fail(errno);
    // An end of input alone means a printer with nothing to say; it may well be listening.
    check_alive();
    if (!pause_before(deadline, 50ms, stop)) break;
  }
  return 0;
}

void Stream::fail(int error) const {
  throw TransportError(
      fmt::format("The connection to {} failed ({}): {}.", name_, error_text(error), remedy_));
}

void Stream::check_alive() const {
  pollfd watched{fd(), 0, 0};
  if (poll(&watched, 1, 0) > 0) fail(ENOTCONN);
}

std::size_t Stream::queued() const {
  int count = 0;
  return ioctl(fd(), TIOCOUTQ, &count) == 0 ? count : 0;
}

bool Stream::drain_briefly() const {
  const TimePoint deadline = real_clock().now() + 300ms;
  while (queued() > 0) {
    if (!pause_before(deadline, 10ms, {})) return false;
  }
  return true;
}

}  // namespace ribbon::transport

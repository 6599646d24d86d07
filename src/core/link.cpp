#include "core/link.h"

#include <fmt/format.h>

#include "core/error.h"

namespace ribbon {

std::size_t Link::offer(ByteView bytes, Duration patience,
                        const std::function<void()>& on_progress) const {
  std::size_t sent = 0;
  while (sent < bytes.size()) {
    if (sent > 0 && on_progress) on_progress();
    const std::size_t taken = transport.write_some(bytes.subspan(sent), patience, abort);
    sent += taken;
    if (sent < bytes.size() && abort.stop_requested()) throw Interrupted();
    if (taken == 0) break;
  }
  return sent;
}

void Link::write(ByteView bytes, Duration patience,
                 const std::function<void()>& on_progress) const {
  if (const std::size_t sent = offer(bytes, patience, on_progress); sent < bytes.size()) {
    throw TransportError(
        fmt::format("The printer stopped taking data at byte {} of {}: check its cable and power.",
                    sent, bytes.size()));
  }
}

Bytes Link::read(std::size_t size, Duration patience) const {
  Bytes reply(size);
  reply.resize(transport.read_some(reply, patience, abort));
  if (abort.stop_requested()) throw Interrupted();
  if (reply.empty())
    throw TransportError("The printer does not answer: check its cable and power.");
  return reply;
}

void Link::sleep(Duration duration) const {
  if (!clock.sleep(duration, abort)) throw Interrupted();
}

}  // namespace ribbon

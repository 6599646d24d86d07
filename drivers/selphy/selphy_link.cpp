#include "drivers/selphy/selphy_link.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.h"

namespace ribbon::selphy {
namespace {

/// The largest transfer that is known to work on every model.
constexpr std::size_t transfer_size = 65536;
/// For one transfer either way. It covers the CP-10, which takes no yellow until it has fed.
constexpr std::chrono::seconds transfer_patience{15};

Frame read_frame(const Link& link) {
  Frame frame{};
  const Bytes reply = link.read(frame.size(), transfer_patience);
  if (reply.size() != frame.size()) {
    throw TransportError(fmt::format(
        "The printer's status has {} bytes, not {}: check its cable, and that the queue's driver "
        "is for this model.",
        reply.size(), frame.size()));
  }
  std::copy(reply.begin(), reply.end(), frame.begin());
  return frame;
}

}  // namespace

Reading SelphyLink::read() const {
  for (int attempt = 0; attempt < 3; ++attempt) {
    if (std::optional<Reading> reading = decode(family_, read_frame(link_))) return *reading;
  }
  throw TransportError(
      "The printer's replies are not a status: check that the queue's driver is for this model.");
}

bool SelphyLink::offer(ByteView bytes) const {
  for (std::size_t sent = 0; sent < bytes.size();) {
    if (sent > 0 && on_progress_) on_progress_();
    const ByteView piece = bytes.subspan(sent, std::min(transfer_size, bytes.size() - sent));
    if (link_.offer(piece, transfer_patience, on_progress_) < piece.size()) return false;
    sent += piece.size();
  }
  return true;
}

void SelphyLink::command(ByteView bytes) const {
  if (!offer(bytes)) throw TransportError("The printer takes no data: switch it off and on.");
}

}  // namespace ribbon::selphy

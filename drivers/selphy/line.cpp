#include "drivers/selphy/line.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"

namespace ribbon::selphy {
namespace {

/// The largest transfer that is known to work on every model.
constexpr std::size_t transfer_size = 65536;
/// One wait for the transport, between looks at whether the job is stopping.
constexpr std::chrono::milliseconds slice{500};
constexpr int hurried_slices = 2;
constexpr int read_slices = 30;
/// Longer, because the CP-10 takes no yellow data until its sheet has fed.
constexpr int write_slices = 60;

}  // namespace

Frame Line::read_frame() const {
  for (int waited = 0; waited < (hurried() ? hurried_slices : read_slices); ++waited) {
    Frame frame{};
    const std::size_t size = link_.transport.read_some(frame, slice, link_.abort);
    if (link_.abort.stop_requested()) throw Interrupted();
    if (size == frame.size()) return frame;
    if (size > 0) {
      throw TransportError(fmt::format(
          "The printer's status has {} bytes, not {}: check its cable, and that the queue's driver "
          "is for this model.",
          size, frame.size()));
    }
  }
  throw TransportError("The printer does not answer: check its cable and power.");
}

Reading Line::read() const {
  for (int attempt = 0; attempt < 3; ++attempt) {
    if (std::optional<Reading> reading = decode(family_, read_frame())) return *reading;
  }
  throw TransportError(
      "The printer's replies are not a status: check that the queue's driver is for this model.");
}

bool Line::write(ByteView bytes) const {
  int waited = 0;
  for (std::size_t sent = 0; sent < bytes.size();) {
    const ByteView piece = bytes.subspan(sent, std::min(transfer_size, bytes.size() - sent));
    const std::size_t taken = link_.transport.write_some(piece, slice, link_.abort);
    sent += taken;
    if (sent == bytes.size()) break;
    if (link_.abort.stop_requested()) throw Interrupted();
    waited = taken > 0 ? 0 : waited + 1;
    if (taken > 0 && status_) feed_->report(*status_);
    if (waited < hurried_slices) continue;

    if (stopping()) return false;
    if (hurried() || waited >= write_slices) {
      throw TransportError(
          fmt::format("The printer stopped taking data at byte {} of {}: switch it off and on.",
                      sent, bytes.size()));
    }
    if (read().error) return false;
  }
  return true;
}

void Line::report(Status status) {
  feed_->report(status);
  status_ = std::move(status);
}

}  // namespace ribbon::selphy

#include "drivers/mitsubishi/prepared_planes.h"

#include "core/error.h"

namespace ribbon::mitsubishi {

PreparedPlanes::PreparedPlanes(Panel panel) : panel_(std::move(panel)) {
  try {
    worker_ = std::jthread([this](const std::stop_token& stop) { work(stop); });
  } catch (const std::system_error&) {
    ended_ = true;
  }
}

void PreparedPlanes::work(const std::stop_token& stop) {
  try {
    panel_.write_planes([&](ByteView piece) {
      if (stop.stop_requested()) throw Interrupted();
      Bytes kept(piece.begin(), piece.end());
      const std::lock_guard lock(mutex_);
      pieces_.push_back(std::move(kept));
      grown_.notify_one();
    });
  } catch (const std::exception&) {
    // Abandoned, or short of memory: write() makes up what is missing.
  }
  const std::lock_guard lock(mutex_);
  ended_ = true;
  grown_.notify_one();
}

std::optional<ByteView> PreparedPlanes::await_piece(std::size_t index) {
  std::unique_lock lock(mutex_);
  grown_.wait_for(lock, std::chrono::milliseconds(200),
                  [&] { return index < pieces_.size() || ended_; });
  if (index < pieces_.size()) return pieces_[index];
  return ended_ ? std::nullopt : std::optional(ByteView());
}

void PreparedPlanes::write(const ByteSink& sink) {
  std::size_t pieces = 0;
  std::size_t length = 0;
  while (const std::optional<ByteView> piece = await_piece(pieces)) {
    sink(*piece);
    pieces += piece->empty() ? 0 : 1;
    length += piece->size();
  }
  if (length == panel_.planes_length()) return;

  // With no thread or memory to spare, the rest is worked out here as it is sent.
  pieces_.clear();
  std::size_t index = 0;
  panel_.write_planes([&](ByteView piece) { sink(index++ < pieces ? ByteView() : piece); });
}

}  // namespace ribbon::mitsubishi

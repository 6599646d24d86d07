#pragma once

#include <condition_variable>
#include <deque>
#include <thread>

#include "drivers/mitsubishi/panel.h"

namespace ribbon::mitsubishi {

/// A panel's planes, worked out on a thread of their own and kept for sending.
class PreparedPlanes {
 public:
  /// Starts the work. Destruction abandons it.
  explicit PreparedPlanes(Panel panel);

  [[nodiscard]] const Panel& panel() const { return panel_; }
  /// Gives what Panel::write_planes() does, each piece as soon as it is ready. While one is not,
  /// `sink` gets an empty piece a few times a second.
  void write(const ByteSink& sink);

 private:
  void work(const std::stop_token& stop);
  /// Nothing if the work ended without that piece, and an empty one if it takes longer.
  std::optional<ByteView> await_piece(std::size_t index);

  Panel panel_;
  std::mutex mutex_;
  std::condition_variable grown_;
  std::deque<Bytes> pieces_;
  bool ended_ = false;
  std::jthread worker_;
};

}  // namespace ribbon::mitsubishi

#include "imaging/read_ahead.h"

#include <sched.h>

#include <algorithm>

#include "core/error.h"

namespace ribbon::imaging {
namespace {

bool has_second_core() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) != 0 || CPU_COUNT(&cores) > 1;
}

}  // namespace

ReadAhead::ReadAhead(Picture& picture, const RowRequest& request, const std::stop_token& stop)
    : relay_(stop, [this] { stop_.request_stop(); }),
      rows_(picture.rows(request, stop_.get_token())),
      layout_(rows_->layout()) {
  try {
    if (!has_second_core()) return;
    thread_ = std::jthread([this](const std::stop_token& destroyed) {
      const std::stop_callback relay(destroyed, [this] { stop_.request_stop(); });
      decode();
    });
  } catch (const std::system_error&) {
    return;  // take() then decodes for itself.
  }
  supply_strips();
}

/// Fresh memory is slow to touch, and the decoder is the one with no time to spare.
void ReadAhead::supply_strips() {
  constexpr int most_strips = 12;
  const int needed = (layout_.size.height + strip_rows() - 1) / strip_rows();
  for (int count = 0; count < std::min(needed, most_strips); ++count) {
    Bytes strip(strip_rows() * layout_.row_bytes());
    const std::lock_guard lock(mutex_);
    spare_.push_back(std::move(strip));
    changed_.notify_all();
  }
}

ByteView ReadAhead::take(int most) {
  if (unread_.empty() && !thread_.joinable()) {
    if (stop_.stop_requested()) throw Interrupted();
    read_strip(current_);
    unread_ = current_;
  } else if (unread_.empty()) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, stop_.get_token(), [&] { return failure_ || !ready_.empty(); });
    if (stop_.stop_requested()) throw Interrupted();
    if (failure_) std::rethrow_exception(failure_);
    if (!current_.empty()) spare_.push_back(std::move(current_));
    current_ = std::move(ready_.front());
    ready_.pop_front();
    unread_ = current_;
    changed_.notify_all();
  }
  const std::size_t rows = std::min<std::size_t>(most, unread_.size() / layout_.row_bytes());
  const ByteView taken = unread_.first(rows * layout_.row_bytes());
  unread_ = unread_.subspan(taken.size());
  return taken;
}

int ReadAhead::strip_rows() const {
  constexpr std::size_t strip_bytes = 128 * 1024;
  return std::clamp(static_cast<int>(strip_bytes / layout_.row_bytes()), 1, layout_.size.height);
}

void ReadAhead::read_strip(Bytes& strip) {
  const int rows = std::min(strip_rows(), layout_.size.height - rows_decoded_);
  strip.resize(rows * layout_.row_bytes());
  rows_->read(strip);
  rows_decoded_ += rows;
}

void ReadAhead::decode() {
  try {
    while (rows_decoded_ < layout_.size.height) {
      std::unique_lock lock(mutex_);
      changed_.wait(lock, stop_.get_token(), [&] { return !spare_.empty(); });
      if (stop_.stop_requested()) return;
      Bytes strip = std::move(spare_.back());
      spare_.pop_back();
      lock.unlock();
      read_strip(strip);
      lock.lock();
      ready_.push_back(std::move(strip));
      changed_.notify_all();
    }
  } catch (...) {
    const std::lock_guard lock(mutex_);
    failure_ = std::current_exception();
    changed_.notify_all();
  }
}

}  // namespace ribbon::imaging

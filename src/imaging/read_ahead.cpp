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
    if (has_second_core()) thread_ = std::thread([this] { decode(); });
  } catch (const std::system_error&) {
    // take() then decodes for itself.
    return;
  }
}

ReadAhead::~ReadAhead() {
  stop_.request_stop();
  if (thread_.joinable()) thread_.join();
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

void ReadAhead::read_strip(Bytes& strip) {
  constexpr std::size_t strip_bytes = 256 * 1024;
  const int rows = std::clamp(static_cast<int>(strip_bytes / layout_.row_bytes()), 1,
                              layout_.size.height - rows_decoded_);
  strip.resize(rows * layout_.row_bytes());
  rows_->read(strip);
  rows_decoded_ += rows;
}

void ReadAhead::decode() {
  constexpr std::size_t max_strips = 8;
  try {
    while (rows_decoded_ < layout_.size.height) {
      std::unique_lock lock(mutex_);
      changed_.wait(lock, stop_.get_token(), [&] { return ready_.size() < max_strips; });
      if (stop_.stop_requested()) return;
      Bytes strip;
      if (!spare_.empty()) {
        strip = std::move(spare_.back());
        spare_.pop_back();
      }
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

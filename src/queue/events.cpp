#include "queue/events.h"

namespace ribbon::queue {

void EventLog::add(Event event) {
  event.date = std::time(nullptr);
  event.time = clock_.now();
  const std::lock_guard lock(mutex_);
  event.sequence = ++latest_;
  events_.push_back(std::move(event));
  if (events_.size() > capacity_) events_.pop_front();
  added_.notify_all();
}

std::uint64_t EventLog::latest() const {
  const std::lock_guard lock(mutex_);
  return latest_;
}

std::vector<Event> EventLog::after(std::uint64_t sequence, Duration timeout,
                                   const std::stop_token& stop) const {
  std::unique_lock lock(mutex_);
  if (!added_.wait_for(lock, stop, timeout, [&] { return latest_ > sequence; })) return {};
  const auto count = std::min<std::uint64_t>(latest_ - sequence, events_.size());
  return {events_.end() - static_cast<std::ptrdiff_t>(count), events_.end()};
}

}  // namespace ribbon::queue

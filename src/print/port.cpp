#include "print/port.h"

namespace ribbon::print {

Port::Turn::~Turn() {
  if (port_ == nullptr) return;
  const std::lock_guard lock(port_->mutex_);
  port_->line_.erase(place_);
  port_->moved_.notify_all();
}

std::optional<Port::Turn> Port::try_turn() {
  const std::lock_guard lock(mutex_);
  if (!line_.empty()) return std::nullopt;
  return Turn(*this, line_.emplace(line_.end()));
}

std::optional<Port::Turn> Port::wait_for_turn(const std::function<bool()>& keep_waiting) {
  const auto join = [this] {
    const std::lock_guard lock(mutex_);
    return line_.emplace(line_.end());
  };
  Turn turn(*this, join());
  const auto has_come = [&] {
    std::unique_lock lock(mutex_);
    return moved_.wait_for(lock, std::chrono::milliseconds(100),
                           [&] { return line_.begin() == turn.place_; });
  };
  while (!has_come()) {
    if (!keep_waiting()) return std::nullopt;
  }
  return turn;
}

std::shared_ptr<Printer> Port::last_user() const {
  const std::lock_guard lock(mutex_);
  return last_user_.lock();
}

void Port::used_by(std::weak_ptr<Printer> printer) {
  const std::lock_guard lock(mutex_);
  last_user_ = std::move(printer);
}

std::string port_name(std::string_view uri) {
  for (const std::string_view scheme : {"serial:", "parallel:", "socket:"}) {
    if (uri.starts_with(scheme)) return std::string(uri.substr(0, uri.find('?')));
  }
  return std::string(uri);
}

}  // namespace ribbon::print

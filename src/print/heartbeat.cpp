#include "print/heartbeat.h"

namespace ribbon::print {
namespace {

class WatchedTransport final : public Transport {
 public:
  WatchedTransport(std::unique_ptr<Transport> inner, Heartbeat& heartbeat)
      : inner_(std::move(inner)), heartbeat_(heartbeat) {}

  std::size_t write_some(ByteView bytes, Duration timeout, const std::stop_token& stop) override {
    const Heartbeat::Waiting waiting(heartbeat_);
    return inner_->write_some(bytes, timeout, stop);
  }
  std::size_t read_some(std::span<std::uint8_t> buffer, Duration timeout,
                        const std::stop_token& stop) override {
    const Heartbeat::Waiting waiting(heartbeat_);
    return inner_->read_some(buffer, timeout, stop);
  }
  std::optional<PortStatus> port_status() override {
    const Heartbeat::Waiting waiting(heartbeat_);
    return inner_->port_status();
  }
  std::size_t unsent() override { return inner_->unsent(); }
  int data_bits() override { return inner_->data_bits(); }
  bool try_drain() override { return inner_->try_drain(); }

 private:
  const std::unique_ptr<Transport> inner_;
  Heartbeat& heartbeat_;
};

}  // namespace

bool Heartbeat::sleep(Duration duration, const std::stop_token& stop) {
  const Waiting waiting(*this);
  return clock_.sleep(duration, stop);
}

std::unique_ptr<Transport> Heartbeat::watch(std::unique_ptr<Transport> transport) {
  return std::make_unique<WatchedTransport>(std::move(transport), *this);
}

void Heartbeat::beat() {
  const std::lock_guard lock(mutex_);
  waited_ = {};
  if (waiting_since_) waiting_since_ = now();
}

bool Heartbeat::is_silent() const {
  constexpr std::chrono::seconds longest_silence{1};
  const std::lock_guard lock(mutex_);
  return waited_ + (waiting_since_ ? now() - *waiting_since_ : Duration()) > longest_silence;
}

void Heartbeat::set_waiting(bool waiting) {
  const std::lock_guard lock(mutex_);
  if (waiting_since_) waited_ += now() - *waiting_since_;
  waiting_since_ = waiting ? std::optional(now()) : std::nullopt;
}

}  // namespace ribbon::print

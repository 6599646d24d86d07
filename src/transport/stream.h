#pragma once

#include <string>

#include "core/descriptor.h"
#include "core/transport.h"

namespace ribbon::transport {

/// Waits until poll() has something to say of `fd`. False if `deadline` or `stop` came first.
bool wait_for(int fd, short events, TimePoint deadline, const std::stop_token& stop);

/// Sleeps for `pause`, or until `deadline`. False if there is no time left to try again.
bool pause_before(TimePoint deadline, Duration pause, const std::stop_token& stop);

/// strerror(), for any thread.
std::string error_text(int error);

/// A transport over a non-blocking file descriptor.
class Stream : public Transport {
 public:
  std::size_t write_some(ByteView bytes, Duration timeout, const std::stop_token& stop) override;
  std::size_t read_some(std::span<std::uint8_t> buffer, Duration timeout,
                        const std::stop_token& stop) override;

 protected:
  /// `remedy` ends the message of a failure: "check its cable".
  Stream(Descriptor descriptor, std::string name, std::string_view remedy);

  /// One attempt, answering as write() does. EAGAIN means "not now".
  virtual ssize_t put(ByteView bytes);

  [[nodiscard]] int fd() const { return descriptor_.get(); }
  [[noreturn]] void fail(int error) const;
  /// Throws if the other end has gone.
  void check_alive() const;
  /// What a terminal or a socket has yet to deliver. 0 if it will not say.
  [[nodiscard]] std::size_t queued() const;
  /// Gives queued bytes a moment to leave. False if some remain.
  [[nodiscard]] bool drain_briefly() const;

 private:
  Descriptor descriptor_;
  std::string name_;
  std::string remedy_;
};

}  // namespace ribbon::transport

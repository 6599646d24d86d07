#pragma once

#include <memory>
#include <mutex>

#include "core/transport.h"

namespace ribbon::print {

/// Tells whether a printer has fallen silent. Only the time spent waiting for the printer counts:
/// in a transport's call, or asleep on this clock. Waiting for a lock, the disk or a page does not.
/// One thread waits at a time, and any may ask.
class Heartbeat final : public Clock {
 public:
  /// While it exists, the thread is waiting for the printer.
  class Waiting {
   public:
    explicit Waiting(Heartbeat& heartbeat) : heartbeat_(heartbeat) { heartbeat_.set_waiting(true); }
    Waiting(const Waiting&) = delete;
    Waiting& operator=(const Waiting&) = delete;
    ~Waiting() { heartbeat_.set_waiting(false); }

   private:
    Heartbeat& heartbeat_;
  };

  explicit Heartbeat(Clock& clock) : clock_(clock) {}

  [[nodiscard]] TimePoint now() const override { return clock_.now(); }
  bool sleep(Duration duration, const std::stop_token& stop) override;
  /// The same transport, whose calls count as waiting.
  std::unique_ptr<Transport> watch(std::unique_ptr<Transport> transport);

  /// The printer has shown a sign of life.
  void beat();
  /// It has been waited for, for more than a second, since the last beat.
  [[nodiscard]] bool is_silent() const;

 private:
  void set_waiting(bool waiting);

  Clock& clock_;
  mutable std::mutex mutex_;
  Duration waited_{};
  std::optional<TimePoint> waiting_since_;
};

}  // namespace ribbon::print

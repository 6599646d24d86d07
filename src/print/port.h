#pragma once

#include <condition_variable>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>

#include "print/heartbeat.h"

namespace ribbon::print {

class Printer;

/// One device, which several queues may use, even with different drivers. They take turns, in the
/// order in which they asked.
class Port {
 public:
  /// The sole use of the port, for as long as it lasts.
  class Turn {
   public:
    Turn(Turn&& other) noexcept
        : port_(std::exchange(other.port_, nullptr)), place_(other.place_) {}
    Turn& operator=(Turn&&) = delete;
    ~Turn();

   private:
    friend class Port;
    Turn(Port& port, std::list<char>::iterator place) : port_(&port), place_(place) {}

    Port* port_;
    std::list<char>::iterator place_;
  };

  explicit Port(Clock& clock = real_clock()) : heartbeat_(clock) {}

  /// It is also the clock for whatever talks to the device.
  [[nodiscard]] Heartbeat& heartbeat() { return heartbeat_; }

  /// Nothing if someone has the port or waits for it.
  std::optional<Turn> try_turn();
  /// Asks `keep_waiting` ten times a second, and gives up when it says no.
  std::optional<Turn> wait_for_turn(const std::function<bool()>& keep_waiting);

  /// The printer that has used the device last, or null.
  [[nodiscard]] std::shared_ptr<Printer> last_user() const;
  void used_by(std::weak_ptr<Printer> printer);

 private:
  Heartbeat heartbeat_;
  mutable std::mutex mutex_;
  std::condition_variable moved_;
  std::list<char> line_;  ///< The first has its turn.
  std::weak_ptr<Printer> last_user_;
};

/// The same for URIs that differ only in how they set their port up.
std::string port_name(std::string_view uri);

}  // namespace ribbon::print

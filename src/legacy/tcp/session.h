#pragma once

#include <optional>

#include "core/clock.h"

namespace ribbon::legacy {

/// What a session asks for while its connection stays open.
struct Pause {
  /// It is served again at this time, or as soon as something arrives.
  TimePoint until = TimePoint::max();
  /// The sender's later connections wait until then, since this one may have more on its way.
  TimePoint keeps_turn_until;
  /// It holds no part of a job, so that closing the connection loses nothing.
  bool idle = true;
};

/// One protocol's side of one connection.
class Session {
 public:
  virtual ~Session() = default;

  /// Deals with what has arrived, on a thread that it may hold up. Returns nothing once it is done
  /// with the connection, which it must be after `stop`. It logs its own failures.
  virtual std::optional<Pause> serve(const std::stop_token& stop) noexcept = 0;
};

}  // namespace ribbon::legacy

#pragma once

#include <deque>
#include <map>
#include <string>

#include "core/clock.h"

namespace ribbon::access {

/// Slows the guessing of a password. Not thread-safe.
class Throttle {
 public:
  /// How long the address must wait before its next try. Zero if it may try now.
  [[nodiscard]] std::chrono::seconds wait(const std::string& address, TimePoint now) const;
  void failed(const std::string& address, TimePoint now);
  void succeeded(const std::string& address);

 private:
  struct Failures {
    int count = 0;
    TimePoint last;
  };

  std::map<std::string, Failures> failures_;
  /// The latest failures from anywhere: addresses are free, above all with IPv6.
  std::deque<TimePoint> latest_;
  /// Where the password last came from. A flood from elsewhere does not lock these out.
  std::deque<std::string> trusted_;
};

}  // namespace ribbon::access

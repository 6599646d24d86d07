#pragma once

#include <deque>
#include <mutex>
#include <string>

#include "core/log.h"

namespace ribbon::server {

/// The latest lines of the log, for the web page: the log itself may be out of reach, in the
/// journal or on a terminal. Any thread may use it.
class RecentLog {
 public:
  void add(LogLevel level, std::string_view line);
  /// Oldest first.
  [[nodiscard]] std::string text() const;

 private:
  mutable std::mutex mutex_;
  std::deque<std::string> lines_;
};

}  // namespace ribbon::server

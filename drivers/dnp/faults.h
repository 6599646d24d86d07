#pragma once

#include "drivers/common/fault.h"

namespace ribbon::dnp {

/// The reply to STATUS.
struct StatusCode {
  int value = 0;

  [[nodiscard]] bool is_standby() const { return value == 900; }
  [[nodiscard]] bool is_idle() const { return value == 0 || is_standby(); }
  [[nodiscard]] bool is_printing() const { return value == 1; }
  [[nodiscard]] bool is_cooling() const { return value == 500 || value == 510; }
  [[nodiscard]] bool is_fault() const { return !is_idle() && !is_printing() && !is_cooling(); }
  /// A fault that the printer finds before it feeds a print, so that it spoils none.
  [[nodiscard]] bool is_between_prints() const {
    return value == 1010 || value == 1100 || value == 1200 || is_rejection();
  }
  /// The printer has turned a job down.
  [[nodiscard]] bool is_rejection() const { return value == 1500 || value == 1600; }

  friend bool operator==(StatusCode, StatusCode) = default;
};

/// What a code for which is_fault() holds means, and what to do.
Fault explain(StatusCode status);

}  // namespace ribbon::dnp

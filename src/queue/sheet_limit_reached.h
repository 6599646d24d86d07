#pragma once

#include <chrono>
#include <optional>

#include "core/refusal.h"

namespace ribbon::queue {

/// The job would take a guest past `guest-sheets`.
class SheetLimitReached : public Refusal {
 public:
  struct Facts {
    int limit = 0;
    int sheets = 0;  ///< That the job has, at the least.
    int left = 0;    ///< That the guest may print now.
    /// Until this job would be taken. Nothing if it is larger than the limit.
    std::optional<std::chrono::seconds> wait;
  };

  SheetLimitReached(const std::string& message, Facts facts)
      : Refusal(Cause::forbidden, message), facts_(facts) {}
  [[nodiscard]] const Facts& facts() const { return facts_; }

 private:
  Facts facts_;
};

}  // namespace ribbon::queue

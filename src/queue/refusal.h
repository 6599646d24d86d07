#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "core/error.h"

namespace ribbon::queue {

/// A request that a queue will not carry out. Nothing has changed.
class Refusal : public Error {
 public:
  enum class Cause {
    not_found,
    not_possible,
    forbidden,
    not_accepting,
    too_large,
    too_many,
    no_space
  };

  Refusal(Cause cause, const std::string& message) : Error(message), cause_(cause) {}
  [[nodiscard]] Cause cause() const { return cause_; }

 private:
  Cause cause_;
};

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

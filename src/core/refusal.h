#pragma once

#include <string>

#include "core/error.h"

namespace ribbon {

/// A request that the server will not carry out. Nothing has changed.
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

}  // namespace ribbon

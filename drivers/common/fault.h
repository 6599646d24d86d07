#pragma once

#include <string>
#include <utility>
#include <vector>

#include "core/status.h"

namespace ribbon {

/// Something that keeps a printer from printing until a person fixes it.
struct Fault {
  Fault(Reason reason, std::string text) : reasons{reason}, message(std::move(text)) {}

  std::vector<Reason> reasons;  ///< More than one where a status code has several meanings.
  std::string message;          ///< What is wrong, and the fix.

  friend bool operator==(const Fault&, const Fault&) = default;
};

/// Makes `fault` the message and the first reasons of `status`, as a warning.
void warn(Status& status, Fault fault);
/// The same, and marks the printer as blocked.
void block(Status& status, Fault fault);

}  // namespace ribbon

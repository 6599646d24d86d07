#pragma once

#include <string>
#include <utility>
#include <vector>

#include "core/status.h"

namespace ribbon {

/// Something that keeps a printer from printing until a person fixes it.
struct Fault {
  Fault(Reason reason, std::string text, std::string translation = {})
      : reasons{reason}, message(std::move(text)), key(std::move(translation)) {}

  std::vector<Reason> reasons;  ///< More than one where a status code has several meanings.
  std::string message;          ///< What is wrong, and the fix.
  std::string key;              ///< As Status::message_key.

  friend bool operator==(const Fault&, const Fault&) = default;
};

/// Makes `fault` the message and the first reasons of `status`, as a warning.
void warn(Status& status, Fault fault);
/// The same, and marks the printer as blocked.
void block(Status& status, Fault fault);
/// Warns if a tenth of the ribbon is left, or less. `part` says whose it is: "Upper deck: ".
void warn_if_low(Status& status, Supply supply, std::string_view part = {});

}  // namespace ribbon

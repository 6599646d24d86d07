#pragma once

#include "ipp/request.h"

namespace ribbon::ipp {

/// One IPP operation that the server carries out. Any other is refused.
struct Operation {
  enum class Target { system, printer, job, system_or_printer };
  enum class Open { to_anyone, to_owner };

  int id;
  Target target;
  /// An operation on jobs or subscriptions that is open to anyone checks for itself whose they are.
  Open open;
  /// Null where PAPPL answers.
  void (*run)(Request&);
  /// Corrects PAPPL's answer.
  void (*amend)(const Request&, ipp_t* response) = nullptr;

  [[nodiscard]] bool needs_queue() const {
    return target == Target::printer || target == Target::job;
  }
};

const Operation* find_operation(int id);

std::vector<int> printer_operation_ids();
std::vector<int> system_operation_ids();

}  // namespace ribbon::ipp

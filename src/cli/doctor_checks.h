#pragma once

#include <filesystem>

#include "cli/devices.h"

namespace ribbon::cli {

/// Each is a sentence or two: what is wrong, and the fix.
struct Findings {
  std::vector<std::string> problems;
  /// What would be a problem only with a printer that is not here.
  std::vector<std::string> notes;
};

/// Other software that competes for these printers, and the module that a parallel port needs.
void examine_neighbours(const std::vector<transport::FoundDevice>& devices,
                        const std::vector<QueueSummary>& queues, Findings& findings);
/// The running server's TLS and its mode.
void examine_server(const std::filesystem::path& socket, Findings& findings);

}  // namespace ribbon::cli

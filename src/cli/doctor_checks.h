#pragma once

#include <filesystem>
#include <optional>

#include "cli/devices.h"
#include "renderer/protections.h"

namespace ribbon::cli {

/// Each is a sentence or two: what is wrong, and the fix.
struct Findings {
  std::vector<std::string> problems;
  /// What would be a problem only with a printer that is not here.
  std::vector<std::string> notes;
  /// They can differ from this command's, as under a service's filter of system calls.
  std::optional<renderer::Protections> servers_protections;
};

/// Other software that competes for these printers, and the module that a parallel port needs.
void examine_neighbours(const std::vector<transport::FoundDevice>& devices,
                        const std::vector<QueueSummary>& queues, Findings& findings);
/// The running server's TLS, its mode and its renderers' protections.
void examine_server(const std::filesystem::path& socket, Findings& findings);
/// Power saving, in which a radio misses phones' questions for printers.
void examine_wifi(Findings& findings);
/// Serial ports that the user of the server at `socket` may not open, whoever runs this command.
/// FTDI's adapters may belong to plugdev, where the others belong to dialout.
void examine_port_groups(const std::filesystem::path& socket,
                         const std::vector<transport::FoundDevice>& devices,
                         const std::vector<QueueSummary>& queues, Findings& findings);
/// Whether each renderer starts. It also shows the protections, so it comes after examine_server().
void examine_renderers(Findings& findings);

}  // namespace ribbon::cli

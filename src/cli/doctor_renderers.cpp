#include <fmt/format.h>

#include <algorithm>

#include "cli/doctor_checks.h"
#include "renderer/launch.h"
#include "renderer/rendered_document.h"

namespace ribbon::cli {
namespace {

void show_protections(const renderer::Protections& protections) {
  const auto show = [](bool in_force, std::string_view name, std::string_view with,
                       std::string_view without) {
    fmt::print("{}: {}\n    {}\n", name, in_force ? "in force" : "not in force",
               in_force ? with : without);
  };
  fmt::print("\nProtections against a harmful document:\n");
  show(protections.memory_limit, "Memory limit", "A renderer cannot fill the computer's memory.",
       "A renderer can fill the computer's memory.");
  show(protections.seccomp, "seccomp", "A renderer cannot use the network, write or run programs.",
       "A renderer can use the network. The kernel or the container does not offer seccomp.");
  show(protections.landlock, "Landlock", "A renderer reads only its document, fonts and libraries.",
       "A renderer can read what the server can. Use Linux 5.13 or later, with landlock in lsm=.");
}

}  // namespace

void examine_renderers(Findings& findings) {
  const std::vector<std::string> faults = renderer::installation_faults();
  findings.problems.insert(findings.problems.end(), faults.begin(), faults.end());
  if (auto fault = renderer::heic_decoder_fault({});
      fault && std::find(faults.begin(), faults.end(), *fault) == faults.end()) {
    findings.problems.push_back(std::move(*fault));
  }
  if (findings.servers_protections) {
    show_protections(*findings.servers_protections);
  } else if (faults.empty()) {
    show_protections(renderer::probe_protections());
  }
}

}  // namespace ribbon::cli

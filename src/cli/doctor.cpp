#include "cli/doctor.h"

#include <fmt/format.h>

#include <algorithm>

#include "cli/client.h"
#include "cli/doctor_checks.h"
#include "core/error.h"
#include "core/plain_text.h"

namespace ribbon::cli {
namespace {

/// Shows the queues, and adds what is wrong with them to `problems`.
void examine_queues(const std::vector<QueueSummary>& queues, std::vector<std::string>& problems) {
  fmt::print("\nQueues:{}\n", queues.empty() ? " none" : "");
  for (const QueueSummary& queue : queues) {
    const std::string message = plain_text(queue.message, 1000);
    fmt::print("{}\n    {}\n    {}\n", queue.name, queue.device_uri, message);
    const std::string problem = fmt::format("{}: {}", queue.name, message);
    if (queue.offline && std::find(problems.begin(), problems.end(), problem) == problems.end()) {
      problems.push_back(problem);
    }
  }
  for (const transport::FoundDevice& printer : printers_without_queue(queues)) {
    problems.push_back(fmt::format(
        "{} has no queue, because it was deleted or auto-add is off: \"autoadd\" makes one.",
        printer.description));
  }
}

void print_findings(std::string_view heading, const std::vector<std::string>& findings) {
  if (!findings.empty()) fmt::print("\n{}:\n", heading);
  for (const std::string& line : findings) fmt::print("- {}\n", plain_text(line, 1000));
}

}  // namespace

void doctor(const Arguments& arguments) {
  fmt::print("ribbon-printer-app {}\n\nDevices:\n", RIBBON_VERSION);
  Findings findings;
  std::vector<std::string>& problems = findings.problems;
  const std::vector<transport::FoundDevice> devices = show_devices(arguments, true);
  for (const transport::FoundDevice& device : devices) {
    // Other people's printers, and ports that no queue uses, may be as busy as they like.
    if (!device.driver_name.empty() && !device.problem.empty()) {
      problems.push_back(fmt::format("{}: {}", device.description, device.problem));
    }
  }
  std::vector<QueueSummary> queues;
  if (const auto socket = running_server_socket()) {
    queues = ask_for_queues(arguments);
    examine_queues(queues, problems);
    examine_server(*socket, findings);
    examine_port_groups(*socket, devices, queues, findings);
  } else {
    problems.emplace_back(
        "No server answers: start it, or run \"doctor\" with sudo if it runs as another user.");
  }
  examine_neighbours(devices, queues, findings);
  examine_wifi(findings);
  if (std::string problem = transport::dns_sd_problem(); !problem.empty()) {
    problems.push_back(std::move(problem));
  }
  examine_renderers(findings);

  print_findings("Notes", findings.notes);
  if (problems.empty()) return fmt::print("\nNothing is wrong.\n");
  print_findings("Problems", problems);
  std::fflush(stdout);
  throw Error(fmt::format("Found {} problem{}.", problems.size(), problems.size() == 1 ? "" : "s"));
}

}  // namespace ribbon::cli

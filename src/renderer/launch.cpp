#include "renderer/launch.h"

#include <fmt/format.h>

#include <array>

namespace ribbon::renderer {
namespace {

/// A cold start from a slow card reads some tens of megabytes of libraries.
constexpr std::chrono::seconds time_to_start{120};
constexpr std::uint64_t memory_for_a_probe = 256 * mebibyte;

}  // namespace

std::vector<std::filesystem::path> files_of(const Subject& subject) {
  std::vector<std::filesystem::path> files{
      subject.file,
      subject.ticket.adjustments.printer_profile,
  };
  std::erase(files, std::filesystem::path());
  return files;
}

Unavailable broken_installation(const Program& program, std::string_view detail) {
  return Unavailable{
      fmt::format("{} does not start ({}). Reinstall {}, unless an upgrade is running.",
                  program.name, detail, program.packages)};
}

Launched launch(const Program& program, std::uint64_t memory,
                const std::vector<std::filesystem::path>& files, const std::stop_token& stop) {
  std::vector<std::string> command{program.path(), protocol_version,
                                   std::to_string(memory / mebibyte)};
  command.insert(command.end(), files.begin(), files.end());
  auto child = std::make_unique<Child>(command);
  try {
    Greeting greeting{};
    child->receive(greeting, {std::chrono::steady_clock::now() + time_to_start, stop});
    return {std::move(child), {greeting[0] != 0, greeting[1] != 0, greeting[2] != 0}};
  } catch (const ChildEnded& ending) {
    switch (ending.cause) {
      case ChildEnded::Cause::other_version:
        throw Unavailable("The program has been upgraded. Restart the server.");
      case ChildEnded::Cause::memory:
      case ChildEnded::Cause::killed:
      case ChildEnded::Cause::time:
        throw ShortageError("The machine is too short of memory to start a renderer just now.");
      case ChildEnded::Cause::missing_library:
      case ChildEnded::Cause::crash:
        break;
    }
    throw broken_installation(program, ending.detail);
  }
}

Protections probe_protections() {
  return launch(*all_programs().front(), memory_for_a_probe, {}, {}).protections;
}

std::vector<std::string> installation_faults() {
  std::vector<std::string> faults;
  for (const Program* program : all_programs()) {
    try {
      const Launched launched = launch(*program, memory_for_a_probe, {}, {});
    } catch (const Error& error) {
      faults.emplace_back(error.what());
    }
  }
  return faults;
}

}  // namespace ribbon::renderer

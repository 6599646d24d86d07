#include "cli/cli.h"

#include <fmt/format.h>
#include <unistd.h>

#include "cli/client.h"
#include "cli/commands.h"
#include "cli/devices.h"
#include "cli/doctor.h"
#include "core/error.h"
#include "pappl/commands.h"
#include "print/option_specs.h"
#include "server/server_options.h"

namespace ribbon::cli {
namespace {

constexpr const char* program = "ribbon-printer-app";

struct Command {
  std::string_view name;
  std::string_view synopsis;
  std::string_view summary;
  /// Null for those that PAPPL carries out.
  void (*run)(const Arguments&);
  bool takes_files = false;
};

constexpr Command command_table[] = {
    {"server", "[-o NAME=VALUE]...", "Run the server", serve},
    {"status", "[-d PRINTER]", "Show how the printers stand", show_status},
    {"shutdown", "", "Stop the server after the sheets in progress", nullptr},
    {"password", "[remove] [-o state-directory=DIR]",
     "Set the password that makes another machine the owner", change_password, true},
    {"submit", "[-d PRINTER] [-n COPIES] [-t TITLE] [-o NAME=VALUE]... FILE...", "Print files",
     submit, true},
    {"test-page", "[-d PRINTER]", "Print a sample picture", print_test_page},
    {"alignment-page", "[-d PRINTER]", "Print rulers from which to read the offsets",
     print_alignment_page},
    {"jobs", "[-d PRINTER]", "List jobs, and what became of each", list_jobs},
    {"cancel", "[-d PRINTER] [-j JOB | -a]", "Cancel the current job, one job, or all",
     cancel_jobs},
    {"reprint", "[-d PRINTER] -j JOB [-n COPIES] [-o page-ranges=PAGES] [-o NAME=VALUE]...",
     "Print a recent job, or some of its pages, again", reprint_job},
    {"pause", "-d PRINTER", "Stop printing after the sheet in progress", pause_printer},
    {"resume", "-d PRINTER", "Carry on printing, or try again now", resume_printer},
    {"printers", "", "List printers", nullptr},
    {"devices", "[-o network=true]", "List attached printers and ports", list_devices},
    {"doctor", "[-o network=true]", "Say what stands in the way of printing, and the fix", doctor},
    {"autoadd", "", "Add each known USB printer that has no queue", add_attached_printers},
    {"add", "-d PRINTER -m DRIVER -v DEVICE-URI [-o NAME=VALUE]...",
     "Add a printer, or with -v pool://A,B and no -m a pool", add_printer},
    {"modify", "-d PRINTER [-v DEVICE-URI] [-o NAME=VALUE]...", "Change a printer's defaults",
     modify_printer},
    {"options", "[-d PRINTER | -m DRIVER]", "List a printer's options", list_options},
    {"default", "[-d PRINTER]", "Show or set the default printer", nullptr},
    {"delete", "-d PRINTER", "Delete a printer and its jobs", nullptr},
    {"drivers", "[-o device-id=ID]", "List drivers", list_drivers},
    {"render", "--driver DRIVER [-o NAME=VALUE]... FILE --output JOB",
     "Write a job's bytes, without a server", render, true},
    {"preview", "--driver DRIVER JOB --output PNG", "Draw such a job through the simulator",
     preview, true},
};

void print_usage() {
  fmt::print("Usage: {} SUB-COMMAND [-u ipp://HOST:PORT/ipp/print/PRINTER] ...\n\nSub-commands:\n",
             program);
  for (const Command& command : command_table) {
    fmt::print("  {} {}\n      {}.\n", command.name, command.synopsis, command.summary);
  }
  fmt::print("\nServer options:\n");
  for (const OptionSpec& spec : server::server_option_specs()) {
    fmt::print("  -o {}={}\n      {}: {}\n", spec.name, spec.fallback, spec.label,
               print::describe_values(spec));
  }
}

int run_with_pappl(const Command& command, const Arguments& arguments) {
  std::vector<std::string> words{program, std::string(command.name)};
  for (const auto& [flag, value] : {std::pair("-d", arguments.printer), {"-u", arguments.uri}}) {
    if (!value.empty()) words.insert(words.end(), {flag, value});
  }
  const bool local = arguments.uri.empty() || command.name == "printers";
  return pappl::run_command(std::move(words), local ? required_server_socket() : "");
}

}  // namespace

int run(Arguments arguments) {
  if (arguments.version) {
    fmt::print("{}\n", RIBBON_VERSION);
    return 0;
  }
  if (arguments.help) {
    print_usage();
    return 0;
  }
  std::vector<std::string>& operands = arguments.operands;
  for (const Command& command : command_table) {
    if (operands.empty() || operands.front() != command.name) continue;
    operands.erase(operands.begin());
    if (!command.takes_files && !operands.empty()) {
      throw OptionError(fmt::format("Unexpected \"{}\". Usage: {} {}", operands.front(),
                                    command.name, command.synopsis));
    }
    if (command.run == nullptr) return run_with_pappl(command, arguments);
    command.run(arguments);
    return 0;
  }
  if (!operands.empty() && operands.front() != "-" &&
      ::access(operands.front().c_str(), F_OK) != 0) {
    throw OptionError(
        fmt::format("\"{}\" is neither a sub-command nor a file: see --help.", operands.front()));
  }
  submit(arguments);
  return 0;
}

}  // namespace ribbon::cli

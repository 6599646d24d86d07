// The program itself holds only `render`. The rest needs some fifty libraries, which take half as
// long to load as a photo takes to decode, so it is a library that is loaded when it is wanted.
// The two may each have a C++ runtime of their own, so no object or exception passes between them.

#include <dlfcn.h>
#include <fmt/format.h>

#include <cstdlib>

#include "cli/cli.h"
#include "cli/commands.h"
#include "cli/exit_status.h"
#include "core/error.h"
#include "core/installation.h"
#include "core/large_blocks.h"

namespace {

int run_from_library(int argc, char** argv) {
  const std::string path = ribbon::path_of_part("src/cli", "ribbon-commands.so");
  void* const library = dlopen(path.c_str(), RTLD_LAZY | RTLD_GLOBAL);
  void* const entry = library != nullptr ? dlsym(library, "ribbon_run_command") : nullptr;
  if (entry == nullptr)
    throw ribbon::Error(fmt::format("Cannot start ({}). Reinstall ribbon-printer-app.", dlerror()));
  return reinterpret_cast<decltype(&ribbon_run_command)>(entry)(argc, argv);
}

}  // namespace

int main(int argc, char** argv) {
  using namespace ribbon::cli;
  return exit_status_of([&] {
    if (argc < 2 || std::string_view(argv[1]) != "render") return run_from_library(argc, argv);
    ribbon::start_heap_on_huge_page();
    Arguments arguments(argc, argv);
    if (arguments.help || arguments.version) return run_from_library(argc, argv);
    arguments.operands.erase(arguments.operands.begin());
    render(arguments);
#ifndef RIBBON_SANITIZED
    // The job is written. Taking the libraries down would only touch more of their pages.
    std::_Exit(0);
#endif
    return 0;
  });
}

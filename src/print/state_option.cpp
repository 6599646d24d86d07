#include "print/state_option.h"

#include <unistd.h>

#include <cstdlib>

namespace ribbon::print {

std::filesystem::path state_directory_in(const Options& given) {
  namespace fs = std::filesystem;
  if (const auto option = given.find("state-directory");
      option != given.end() && !option->second.empty()) {
    return fs::absolute(option->second).lexically_normal();
  }
  if (const char* from_systemd = std::getenv("STATE_DIRECTORY")) return from_systemd;
  constexpr const char* name = "ribbon-printer-app";
  const char* home = std::getenv("HOME");
  if (getuid() == 0 || home == nullptr) return fs::path("/var/lib") / name;
  const char* state_home = std::getenv("XDG_STATE_HOME");
  return (state_home != nullptr ? fs::path(state_home) : fs::path(home) / ".local/state") / name;
}

}  // namespace ribbon::print

#include "server/local_socket.h"

#include <fmt/format.h>
#include <unistd.h>

#include "pappl/commands.h"

namespace ribbon::server {

std::vector<std::filesystem::path> local_socket_paths() {
  using std::filesystem::path;
  constexpr const char* name = "ribbon-printer-app.sock";
  // systemd sets the first, and PAPPL knows the second. Either one picks a single server.
  for (const char* variable : {"RUNTIME_DIRECTORY", "SNAP_COMMON"}) {
    if (const char* directory = std::getenv(variable)) return {path(directory) / name};
  }
  std::vector<path> paths;
  if (getuid() != 0)
    paths.push_back(pappl::temporary_directory() /
                    fmt::format("ribbon-printer-app{}.sock", getuid()));
  paths.push_back(path("/run") / name);
  paths.push_back(path("/run/ribbon-printer-app") / name);
  return paths;
}

}  // namespace ribbon::server

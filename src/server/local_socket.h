#pragma once

#include <filesystem>
#include <vector>

namespace ribbon::server {

/// Where the command line looks for a server, best first. A server listens at the first.
std::vector<std::filesystem::path> local_socket_paths();

}  // namespace ribbon::server

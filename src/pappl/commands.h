#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace ribbon::pappl {

/// Runs one of PAPPL's own sub-commands, and returns its exit status. `words` starts with the
/// program's name. `socket` is the server's, or empty if the words name a server.
int run_command(std::vector<std::string> words, const std::filesystem::path& socket);

/// Where those sub-commands look for the socket of a user's own server.
std::filesystem::path temporary_directory();

}  // namespace ribbon::pappl

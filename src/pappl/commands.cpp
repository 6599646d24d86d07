#include "pappl/commands.h"

#include <pappl/pappl.h>

namespace ribbon::pappl {

int run_command(std::vector<std::string> words, const std::filesystem::path& socket) {
  // Finding no server, PAPPL would start a hidden one. This is how it is told where ours is.
  if (!socket.empty()) setenv("SNAP_COMMON", socket.parent_path().c_str(), 1);
  std::vector<char*> argv;
  argv.reserve(words.size());
  for (std::string& word : words) argv.push_back(word.data());
  return papplMainloop(static_cast<int>(argv.size()), argv.data(), RIBBON_VERSION, nullptr, 0,
                       nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr);
}

std::filesystem::path temporary_directory() { return papplGetTempDir(); }

}  // namespace ribbon::pappl

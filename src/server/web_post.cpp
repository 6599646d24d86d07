#include "server/web_post.h"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <cstring>

#include "core/error.h"

namespace ribbon::server {
namespace {

/// A line of curl's configuration, in which the value stays text.
std::string curl_setting(std::string_view name, std::string_view value) {
  std::string line = fmt::format("{} = \"", name);
  for (const char c : value) {
    if (c == '"' || c == '\\') line += '\\';
    line += c == '\n' ? ' ' : c;
  }
  return line + "\"\n";
}

}  // namespace

WebPost::WebPost(const std::string& url, const std::string& json,
                 const std::vector<std::string>& headers)
    : output_(memfd_create("curl-output", MFD_CLOEXEC)) {
  // Not as arguments, which every user can see: the URL may hold a secret.
  std::string settings = curl_setting("url", url) + curl_setting("data-raw", json) +
                         curl_setting("header", "Content-Type: application/json") +
                         curl_setting("user-agent", "ribbon-printer-app/" RIBBON_VERSION) +
                         curl_setting("write-out", "%{http_code}") +
                         "proto = \"=http,https\"\nmax-time = 10\noutput = /dev/null\n"
                         "globoff\nsilent\nshow-error\n";
  for (const std::string& header : headers) settings += curl_setting("header", header);
  const Descriptor input(memfd_create("curl-settings", MFD_CLOEXEC));
  if (!output_ || pwrite(input.get(), settings.data(), settings.size(), 0) != std::ssize(settings))
    throw Error(fmt::format("{}.", std::strerror(errno)));

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, input.get(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&files, output_.get(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&files, output_.get(), STDERR_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
  const char* const words[] = {"curl", "--disable", "--config", "-", nullptr};
  const int failure =
      posix_spawnp(&pid_, words[0], &files, nullptr, const_cast<char* const*>(words), environ);
  posix_spawn_file_actions_destroy(&files);
  if (failure == ENOENT) throw Error("Install the package curl.");
  if (failure != 0) throw Error(fmt::format("Cannot start curl: {}.", std::strerror(failure)));
}

WebPost::~WebPost() {
  if (pid_ < 0) return;
  kill(pid_, SIGKILL);
  waitpid(pid_, nullptr, 0);
}

bool WebPost::is_done() {
  int status = 0;
  if (waitpid(pid_, &status, WNOHANG) == 0) return false;
  pid_ = -1;
  std::array<char, 400> buffer{};
  std::ignore = pread(output_.get(), buffer.data(), buffer.size() - 1, 0);
  const std::string_view said = buffer.data();
  if (status != 0) throw Error(std::string(said.substr(0, said.find('\n'))));
  if (!said.starts_with('2')) throw Error(fmt::format("It answered with status {}.", said));
  return true;
}

}  // namespace ribbon::server

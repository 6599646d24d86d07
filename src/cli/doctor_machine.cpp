// What on this machine keeps a printer or a phone from reaching the server.

#include <fmt/format.h>
#include <grp.h>
#include <pwd.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <map>

#include "cli/doctor_checks.h"
#include "core/descriptor.h"
#include "transport/text.h"

namespace ribbon::cli {
namespace {

/// What `iw` says of the interface's power saving. Nothing if iw is not installed.
std::optional<std::string> ask_iw(const std::string& interface) {
  const Descriptor output(memfd_create("iw-output", MFD_CLOEXEC));
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, output.get(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&files, output.get(), STDERR_FILENO);
  const char* const words[] = {"iw", "dev", interface.c_str(), "get", "power_save", nullptr};
  pid_t process = 0;
  const auto start = [&](const char* program) {
    return posix_spawnp(&process, program, &files, nullptr, const_cast<char* const*>(words),
                        environ) == 0;
  };
  // An ordinary user's PATH has no sbin.
  const bool started = start("iw") || start("/usr/sbin/iw");
  posix_spawn_file_actions_destroy(&files);
  if (!started) return std::nullopt;
  waitpid(process, nullptr, 0);
  std::array<char, 256> text{};
  const ssize_t size = pread(output.get(), text.data(), text.size(), 0);
  return std::string(text.data(), std::max<ssize_t>(size, 0));
}

bool is_in_group(const passwd& user, gid_t group) {
  std::array<gid_t, 256> groups{};
  int count = groups.size();
  getgrouplist(user.pw_name, user.pw_gid, groups.data(), &count);
  const auto end = groups.begin() + std::min<int>(count, groups.size());
  return std::find(groups.begin(), end, group) != end;
}

}  // namespace

void examine_wifi(Findings& findings) {
  for (const std::filesystem::path& interface : transport::entries_of("/sys/class/net")) {
    if (std::error_code ignored; !exists(interface / "phy80211", ignored)) continue;
    const std::string name = interface.filename();
    const auto answer = ask_iw(name);
    if (!answer) {
      findings.notes.push_back(fmt::format(
          "Wi-Fi power saving can hide the printers from phones. To have {} checked for it, "
          "install the package iw.",
          name));
    } else if (answer->starts_with("Power save: on")) {
      findings.problems.push_back(fmt::format(
          "Wi-Fi power saving is on for {0}, so phones often do not find the printers. Turn it off "
          "now (sudo iw dev {0} set power_save off) and for good (sudo nmcli connection modify "
          "NAME wifi.powersave 2).",
          name));
    }
  }
}

void examine_port_groups(const std::filesystem::path& socket,
                         const std::vector<transport::FoundDevice>& devices,
                         const std::vector<QueueSummary>& queues, Findings& findings) {
  struct stat server{};
  const passwd* user = stat(socket.c_str(), &server) == 0 ? getpwuid(server.st_uid) : nullptr;
  if (user == nullptr || user->pw_uid == 0) return;
  std::map<std::string, bool> has_queue;
  const auto add = [&](std::string_view uri, bool used) {
    constexpr std::string_view scheme = "serial://";
    if (uri.starts_with(scheme))
      has_queue[std::string(uri.substr(scheme.size(), uri.find('?') - scheme.size()))] = used;
  };
  for (const transport::FoundDevice& device : devices) add(device.uri, false);
  for (const QueueSummary& queue : queues) add(queue.device_uri, true);
  for (const auto& [path, used] : has_queue) {
    struct stat port{};
    if (stat(path.c_str(), &port) != 0 || port.st_uid == user->pw_uid ||
        (port.st_mode & S_IWOTH) != 0 || is_in_group(*user, port.st_gid))
      continue;
    const group* owners = getgrgid(port.st_gid);
    if (owners == nullptr || port.st_gid == 0) continue;
    (used ? findings.problems : findings.notes)
        .push_back(fmt::format("{0} belongs to the group \"{1}\", and the server's user does not: "
                               "add it (sudo usermod -aG {1} {2}) and restart the server.",
                               path, owners->gr_name, user->pw_name));
  }
}

}  // namespace ribbon::cli

#include "transport/device_node.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <grp.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <ctime>
#include <set>
#include <thread>

#include "core/error.h"
#include "transport/stream.h"
#include "transport/text.h"

namespace ribbon::transport {
namespace {

std::string group_name(gid_t id) {
  group entry{};
  group* found = nullptr;
  std::array<char, 4096> storage{};
  getgrgid_r(id, &entry, storage.data(), storage.size(), &found);
  return found != nullptr ? found->gr_name : std::to_string(id);
}

bool same_file(const struct stat& a, const struct stat& b) {
  return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

bool has_open(const std::filesystem::path& process, const struct stat& node) {
  const auto files = entries_of(process / "fd");
  return std::any_of(files.begin(), files.end(), [&](const std::filesystem::path& file) {
    std::error_code ignored;
    struct stat status{};
    // The name comes first, since stat() can hang on a file of a network disk.
    return std::filesystem::read_symlink(file, ignored).native().starts_with("/dev/") &&
           stat(file.c_str(), &status) == 0 && same_file(status, node);
  });
}

/// Our server also opens a device for a moment each time that it tries for the claim.
bool keeps_open(const std::filesystem::path& process, const struct stat& node) {
  for (int look = 0; look < 3; ++look) {
    if (look > 0) std::this_thread::sleep_for(std::chrono::milliseconds(60));
    if (!has_open(process, node)) return false;
  }
  return true;
}

/// Its backends go under the 15 characters of their names that the kernel keeps.
bool includes_cups(const std::set<std::string>& names) {
  return names.contains("usb") || names.contains("gutenprint53+us") || names.contains("cupsd");
}

/// The kernel makes a node for root alone, and udev then gives it its group and enters it in its
/// database. On a busy Pi that can take seconds.
bool awaits_udev(const struct stat& node) {
  constexpr std::time_t longest_delay_seconds = 30;
  const std::string entry =
      fmt::format("/run/udev/data/c{}:{}", major(node.st_rdev), minor(node.st_rdev));
  return node.st_gid == 0 && std::abs(std::time(nullptr) - node.st_ctime) < longest_delay_seconds &&
         access("/run/udev/data", F_OK) == 0 && access(entry.c_str(), F_OK) != 0;
}

}  // namespace

std::string access_problem(const std::string& path) {
  struct stat node{};
  if (stat(path.c_str(), &node) != 0) {
    return fmt::format("{} is missing: in a container, pass the device in.", path);
  }
  if (access(path.c_str(), R_OK | W_OK) == 0) return {};
  if (awaits_udev(node)) return "The printer has just been plugged in, and is being set up.";
  if (node.st_gid == 0 || (node.st_mode & S_IWGRP) == 0) {
    return fmt::format(
        "No permission to open {}: give it to the group \"lp\" with a udev rule (GROUP=\"lp\", "
        "MODE=\"0660\") and add the server's user to that group.",
        path);
  }
  return fmt::format(
      "No permission to open {0}: add the server's user to the group \"{1}\" (sudo usermod -aG {1} "
      "USER), then log in again or restart the service.",
      path, group_name(node.st_gid));
}

std::string subsystem_of(dev_t device) {
  std::error_code ignored;
  const auto link = fmt::format("/sys/dev/char/{}:{}/subsystem", major(device), minor(device));
  return std::filesystem::read_symlink(link, ignored).filename();
}

Descriptor open_node(const std::string& path, std::string_view kind, bool (*is_right)(dev_t)) {
  const auto cannot_open = [&](int error) {
    return TransportError(
        fmt::format("Cannot open the {} {} ({}): plug it in, or check the device URI.", kind, path,
                    error_text(error)));
  };
  const auto wrong_kind = [&] {
    return TransportError(fmt::format("{} is not a {}: check the device URI.", path, kind));
  };
  const auto busy = [&] {
    return TransportError(
        fmt::format("{} is in use by another program or queue: stop that one.", path));
  };

  struct stat named{};
  if (stat(path.c_str(), &named) != 0) throw cannot_open(errno);
  if (!S_ISCHR(named.st_mode) || !is_right(named.st_rdev)) throw wrong_kind();

  Descriptor node(::open(path.c_str(), O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
  if (!node) {
    const int error = errno;
    if (error == EBUSY) throw busy();
    const std::string problem = error == EACCES ? access_problem(path) : "";
    throw problem.empty() ? cannot_open(error) : TransportError(problem);
  }
  // The name may have been pointed elsewhere between the two calls.
  struct stat opened{};
  if (fstat(node.get(), &opened) != 0 || !same_file(opened, named)) throw wrong_kind();
  if (flock(node.get(), LOCK_EX | LOCK_NB) != 0) throw busy();
  return node;
}

std::string holder_problem(const std::string& path) {
  struct stat node{};
  stat(path.c_str(), &node);
  // Only root sees the files of other users' processes. Those are suspects, known by name.
  std::set<std::string> holders;
  std::set<std::string> suspects;
  const std::string this_program = printable(kernel_file("/proc/self/comm"));
  for (const std::filesystem::path& process : entries_of("/proc")) {
    if (!whole_number(process.filename().native())) continue;
    const std::string name = printable(kernel_file(process / "comm"));
    if (name == this_program ? keeps_open(process, node) : has_open(process, node))
      holders.insert(name);
    if (access((process / "fd").c_str(), R_OK) != 0) suspects.insert(name);
  }

  const std::string_view verb = holders.empty() ? "probably holds" : "holds";
  const std::set<std::string>& names = holders.empty() ? suspects : holders;
  if (names.contains("ipp-usb")) {
    return fmt::format("ipp-usb {} this printer: stop it (sudo systemctl mask --now ipp-usb).",
                       verb);
  }
  if (names.contains(this_program) && !includes_cups(holders)) return {};
  if (includes_cups(names)) {
    return fmt::format(
        "CUPS {} this printer: delete its CUPS queue (lpstat -v lists them, "
        "sudo lpadmin -x QUEUE deletes one).",
        verb);
  }
  if (holders.empty()) {
    return "Another program holds this printer: run \"doctor\" with sudo to see which.";
  }
  return fmt::format("Another program holds this printer: stop it ({}).", fmt::join(holders, ", "));
}

}  // namespace ribbon::transport

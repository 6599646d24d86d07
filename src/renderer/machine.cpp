#include "renderer/machine.h"

#include <algorithm>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

namespace ribbon::renderer {
namespace {

using std::filesystem::path;

/// The number after the first `skipped` words. "max" and -1, which mean no limit, give none.
std::optional<double> number_in(const path& file, int skipped = 0) {
  std::ifstream words(file);
  for (std::string word; skipped > 0; --skipped) words >> word;
  std::int64_t number = 0;
  if (words >> number && number > 0) return static_cast<double>(number);
  return std::nullopt;
}

/// This process's cgroup and those above it, in version 2 and in version 1's `controller`.
std::vector<path> cgroup_folders(const path& root, const std::string& controller) {
  std::vector<path> folders;
  std::ifstream lines(root / "proc/self/cgroup");
  for (std::string id, names, group; std::getline(lines, id, ':') &&
                                     std::getline(lines, names, ':') &&
                                     std::getline(lines, group);) {
    const bool controls = ("," + names + ",").find("," + controller + ",") != std::string::npos;
    if (!names.empty() && !controls) continue;
    folders.push_back(root / "sys/fs/cgroup" / names);
    for (const path& part : path(group).relative_path()) folders.push_back(folders.back() / part);
  }
  return folders;
}

std::uint64_t spare_memory(const path& root) {
  // The server holds a few sheets. A whole computer also has the system to run.
  constexpr double for_server = 64.0 * mebibyte;
  constexpr double least = 64.0 * mebibyte;
  constexpr double smallest_pi_kibibytes = 420 * 1024;
  double memory = number_in(root / "proc/meminfo", 1).value_or(smallest_pi_kibibytes) * 1024 * 0.75;
  for (const path& folder : cgroup_folders(root, "memory")) {
    for (const char* name : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
      if (const auto limit = number_in(folder / name)) memory = std::min(memory, *limit * 0.875);
    }
  }
  return static_cast<std::uint64_t>(std::max(least, memory - for_server));
}

double share_of_a_core(const path& root) {
  double share = 1;
  const auto lower = [&](std::optional<double> quota, std::optional<double> period) {
    if (quota && period) share = std::min(share, *quota / *period);
  };
  for (const path& folder : cgroup_folders(root, "cpu")) {
    lower(number_in(folder / "cpu.max"), number_in(folder / "cpu.max", 1));
    lower(number_in(folder / "cpu.cfs_quota_us"), number_in(folder / "cpu.cfs_period_us"));
  }
  return share;
}

/// A core with a slower clock also does less in each cycle, hence the square.
double slowness_by_clock(const path& root) {
  constexpr double desktop_kilohertz = 3e6;
  const double ratio =
      desktop_kilohertz / number_in(root / "sys/devices/system/cpu/cpu0/cpufreq/cpuinfo_max_freq")
                              .value_or(desktop_kilohertz);
  return std::clamp(ratio * ratio, 1.0, 8.0);
}

}  // namespace

Machine measure_machine(const path& root) {
  return {spare_memory(root), slowness_by_clock(root), share_of_a_core(root)};
}

}  // namespace ribbon::renderer

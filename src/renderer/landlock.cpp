#include "renderer/landlock.h"

#include <fcntl.h>
#include <link.h>
#include <linux/landlock.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <set>

#include "core/descriptor.h"

namespace ribbon::renderer {
namespace {

// clang-format off
constexpr const char* system_files[] = {
    // Plug-ins and character sets, which are loaded when they are needed
    "/etc/ld.so.cache", "/usr/lib", "/usr/local/lib",
    // Fonts, and Poppler's encodings. Links lead from there all over /usr/share.
    "/usr/share", "/usr/local/share", "/etc/fonts", "/var/cache/fontconfig",
    // Where libraries count the cores, and on ARM look for SIMD
    "/proc/cpuinfo", "/proc/self/auxv", "/sys/devices/system/cpu"};
// clang-format on

/// A library's plug-ins lie beside it, wherever it was installed.
std::set<std::filesystem::path> folders_of_loaded_libraries() {
  std::set<std::filesystem::path> folders;
  dl_iterate_phdr(
      [](dl_phdr_info* library, std::size_t, void* found) noexcept {
        if (const std::filesystem::path file = library->dlpi_name; file.is_absolute())
          static_cast<decltype(folders)*>(found)->insert(file.parent_path());
        return 0;
      },
      &folders);
  return folders;
}

/// What does not exist is left out.
void allow_reading(const Descriptor& ruleset, const std::filesystem::path& path) {
  const Descriptor file(open(path.c_str(), O_PATH | O_CLOEXEC));
  struct stat status{};
  if (!file || fstat(file.get(), &status) != 0) return;
  landlock_path_beneath_attr rule{.allowed_access = LANDLOCK_ACCESS_FS_READ_FILE,
                                  .parent_fd = file.get()};
  if (S_ISDIR(status.st_mode)) rule.allowed_access |= LANDLOCK_ACCESS_FS_READ_DIR;
  syscall(SYS_landlock_add_rule, ruleset.get(), LANDLOCK_RULE_PATH_BENEATH, &rule, 0);
}

}  // namespace

bool restrict_reading_to(const std::vector<std::filesystem::path>& files) {
  // Every right that the first version of Landlock knows, so that any kernel takes the set.
  const landlock_ruleset_attr handled{.handled_access_fs = LANDLOCK_ACCESS_FS_MAKE_SYM * 2 - 1};
  const Descriptor ruleset(
      static_cast<int>(syscall(SYS_landlock_create_ruleset, &handled, sizeof handled, 0)));
  if (!ruleset) return false;
  for (const char* path : system_files) allow_reading(ruleset, path);
  for (const auto& path : folders_of_loaded_libraries()) allow_reading(ruleset, path);
  for (const auto& path : files) allow_reading(ruleset, path);
  return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
         syscall(SYS_landlock_restrict_self, ruleset.get(), 0) == 0;
}

}  // namespace ribbon::renderer

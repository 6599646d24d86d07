#include "core/installation.h"

#include <unistd.h>

#include <filesystem>

namespace ribbon {

std::string path_of_part(std::string_view build_folder, std::string_view name) {
  std::error_code ignored;
  std::filesystem::path top =
      std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
  // The unit tests and the fuzzer lie deeper in the build tree.
  if (top.parent_path().filename() == "testsuite") top = top.parent_path().parent_path();
  const std::filesystem::path built = top / build_folder / name;
  if (built.is_absolute() && access(built.c_str(), F_OK) == 0) return built;
  // An installation may have been moved as a whole.
  const std::filesystem::path moved = top / RIBBON_PARTS_FROM_PROGRAM / name;
  if (moved.is_absolute() && access(moved.c_str(), F_OK) == 0) return moved.lexically_normal();
  return std::filesystem::path(RIBBON_PARTS_DIRECTORY) / name;
}

}  // namespace ribbon

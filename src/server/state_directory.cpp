#include "server/state_directory.h"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <cstring>

#include "core/descriptor.h"
#include "core/error.h"
#include "core/handle.h"

namespace ribbon::server {
namespace {

/// By descriptors, and past no link of either kind: the owner must gain nothing outside.
void give_entries_to(const struct stat& owner, const Descriptor& directory) {
  const Handle<DIR, closedir> list(
      fdopendir(openat(directory.get(), ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC)));
  while (const dirent* entry = list ? readdir(list.get()) : nullptr) {
    const std::string_view name = entry->d_name;
    if (name == "." || name == "..") continue;
    const Descriptor file(openat(directory.get(), entry->d_name, O_PATH | O_NOFOLLOW | O_CLOEXEC));
    struct stat found{};
    if (fstat(file.get(), &found) != 0 || found.st_dev != owner.st_dev) continue;
    const bool is_directory = S_ISDIR(found.st_mode);
    if (is_directory) give_entries_to(owner, file);
    if (found.st_uid == 0 && (is_directory || (S_ISREG(found.st_mode) && found.st_nlink == 1)))
      std::ignore = fchownat(file.get(), "", owner.st_uid, owner.st_gid, AT_EMPTY_PATH);
  }
}

}  // namespace

StateDirectory::StateDirectory(std::filesystem::path path) : path_(std::move(path)) {
  std::error_code failure;
  create_directories(path_, failure);
  // On a disk that has gone read-only the server still starts, to say so.
  if (failure || (::access(path_.c_str(), W_OK) != 0 && errno != EROFS)) {
    throw Error(fmt::format("Cannot use {} as the state directory: {}.", path_.string(),
                            failure ? failure.message() : std::strerror(errno)));
  }
  hand_back();
}

void StateDirectory::hand_back() const {
  const Descriptor directory(open(path_.c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC));
  struct stat owner{};
  if (geteuid() == 0 && fstat(directory.get(), &owner) == 0 && owner.st_uid != 0)
    give_entries_to(owner, directory);
}

}  // namespace ribbon::server

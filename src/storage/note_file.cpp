#include "storage/note_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "core/descriptor.h"

namespace ribbon::storage {
namespace {

void sync_folder_of(const std::filesystem::path& file) {
  const Descriptor folder(open(file.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (folder) fsync(folder.get());
}

}  // namespace

std::optional<std::string> NoteFile::read() const {
  const std::lock_guard lock(mutex_);
  const std::ifstream file(path_);
  if (!file) return std::nullopt;
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

void NoteFile::write(std::string_view text, Survive survive) {
  const std::lock_guard lock(mutex_);
  std::error_code ignored;
  std::filesystem::create_directories(path_.parent_path(), ignored);
  const std::filesystem::path fresh = path_.native() + ".new";
  const Descriptor file(open(fresh.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644));
  const bool written =
      file && file.write_all({reinterpret_cast<const std::uint8_t*>(text.data()), text.size()});
  if (written && survive == Survive::power_cut) fsync(file.get());
  if (!written || rename(fresh.c_str(), path_.c_str()) != 0) {
    // The older note would send a job back to a place that it has passed.
    std::filesystem::remove(fresh, ignored);
    std::filesystem::resize_file(path_, 0, ignored);
  }
  if (survive == Survive::power_cut) sync_folder_of(path_);
}

bool NoteFile::erase(Survive survive) {
  const std::lock_guard lock(mutex_);
  std::error_code refused;
  if (std::filesystem::remove(path_, refused) && survive == Survive::power_cut) {
    sync_folder_of(path_);
  }
  return !refused;
}

bool NoteFile::move_to(std::filesystem::path path) {
  const std::lock_guard lock(mutex_);
  std::error_code error;
  if (!std::filesystem::exists(path_, error)) {
    path_ = std::move(path);
    return std::filesystem::exists(path_, error);
  }
  std::filesystem::rename(path_, path, error);
  if (!error) path_ = std::move(path);
  return false;
}

}  // namespace ribbon::storage

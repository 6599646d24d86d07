#include "storage/stored_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <charconv>
#include <cstring>
#include <fstream>
#include <nlohmann/json.hpp>

#include "core/refusal.h"
#include "storage/stored_number.h"

namespace ribbon::storage {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_to_write(const fs::path& name) {
  if (errno == ENOSPC || errno == EDQUOT) {
    throw Refusal(Refusal::Cause::no_space,
                  "The server's disk is full: free some space and try again.");
  }
  throw Error(fmt::format("Cannot write {}: {}.", name.string(), std::strerror(errno)));
}

enum class Durability { on_disk, in_cache };

void replace_file(const fs::path& path, std::string_view text, Durability durability) {
  const fs::path fresh = path.string() + ".new";
  unlink(fresh.c_str());  // One that a power cut left may be another user's.
  const Descriptor file(open(fresh.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
  if (!file) fail_to_write(path);
  leave_to_directory_owner(file, path);
  write_fully(file, {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()}, path);
  if (durability == Durability::on_disk && fsync(file.get()) != 0) fail_to_write(path);
  if (rename(fresh.c_str(), path.c_str()) != 0) fail_to_write(path);
  if (durability == Durability::on_disk) sync_to_disk(path.parent_path());
}

/// Puts a spare's content in the first copy's place, if the disk will have it.
void restore(const fs::path& path, std::string_view text) {
  try {
    replace_file(path, text, Durability::in_cache);
  } catch (const Error&) {
    return;  // The spare serves again next time.
  }
}

/// Nothing stored has any other, and the library would cast even 1e30 to an int without a check.
bool only_whole_numbers(int /*depth*/, nlohmann::json::parse_event_t /*event*/,
                        const nlohmann::json& value) {
  if (value.is_number_float()) throw Error("a number is too large or not whole");
  return true;
}

}  // namespace

void write_fully(const Descriptor& file, ByteView bytes, const fs::path& name) {
  if (!file.write_all(bytes)) fail_to_write(name);
}

void sync_to_disk(const fs::path& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file || (fsync(file.get()) != 0 && errno != EINVAL)) fail_to_write(path);
}

void create_private_directory(const fs::path& path) {
  if (mkdir(path.c_str(), 0700) == 0) {
    leave_to_directory_owner(
        Descriptor(open(path.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC)), path);
    sync_to_disk(path.parent_path());
  } else if (errno != EEXIST) {
    fail_to_write(path);
  }
}

void write_private_file(const fs::path& path, std::string_view text) {
  replace_file(path, text, Durability::on_disk);
}

void leave_to_directory_owner(const Descriptor& file, const fs::path& path) {
  struct stat directory{};
  if (geteuid() == 0 && stat(path.parent_path().c_str(), &directory) == 0 && directory.st_uid != 0)
    std::ignore = fchown(file.get(), directory.st_uid, directory.st_gid);
}

std::set<int> numbered_entries(const fs::path& directory) {
  std::set<int> numbers;
  for (const auto& entry : fs::directory_iterator(directory)) {
    const std::string name = entry.path().filename();
    int number = 0;
    std::from_chars(name.data(), name.data() + name.size(), number);
    if (number > 0) numbers.insert(number);
  }
  return numbers;
}

void StoredFile::save(nlohmann::json content) const {
  content["version"] = version_;
  const std::string text =
      content.dump(1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
  replace_file(path_, text, Durability::on_disk);
  try {
    // It is needed only if the first copy goes bad later, so it is not worth a second wait.
    replace_file(beside(".spare"), text, Durability::in_cache);
  } catch (const Error&) {
    return;  // The earlier spare stays.
  }
}

bool StoredFile::load(const std::function<void(const nlohmann::json&)>& read,
                      const Log& log) const {
  for (const fs::path& copy : {path_, beside(".spare")}) {
    std::ifstream file(copy);
    if (!file && errno == ENOENT) continue;
    if (!file && errno == EACCES) {
      log(LogLevel::error,
          fmt::format("{} belongs to another user, and is left out until it is given back with "
                      "chown and the server restarted.",
                      copy.string()));
      return false;
    }
    if (!file && (errno == EIO || errno == EUCLEAN)) {
      log(LogLevel::error, fmt::format("Cannot read {}: {}.", copy.string(), std::strerror(errno)));
      continue;
    }
    if (!file) throw Error(fmt::format("Cannot read {}: {}.", copy.string(), std::strerror(errno)));
    int version = 0;
    try {
      const auto content = nlohmann::json::parse(file, only_whole_numbers);
      read_number(content.at("version"), version);
      if (version <= version_) {
        read(content);
        if (copy != path_) restore(path_, content.dump(1) + '\n');
        return true;
      }
    } catch (const std::exception& damage) {
      const fs::path aside = copy.string() + ".damaged";
      log(LogLevel::warning, fmt::format("{} is damaged, and is set aside as {}: {}", copy.string(),
                                         aside.filename().string(), damage.what()));
      std::error_code read_only;
      fs::rename(copy, aside, read_only);
      continue;
    }
    throw Error(
        fmt::format("{} has format version {}, from a later release: install that release again.",
                    copy.string(), version));
  }
  return false;
}

void StoredFile::remove() const {
  std::error_code absent;
  for (const char* suffix : {".new", ".spare", ""}) fs::remove(beside(suffix), absent);
}

fs::path StoredFile::beside(const char* suffix) const { return path_.string() + suffix; }

}  // namespace ribbon::storage

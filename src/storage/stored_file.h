#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <set>

#include "core/descriptor.h"
#include "core/log.h"

namespace ribbon::storage {

/// Writes all of `bytes`. Throws Refusal for a full disk, and Error for other failures.
void write_fully(const Descriptor& file, ByteView bytes, const std::filesystem::path& name);
/// Puts a file or a directory's entries on the disk.
void sync_to_disk(const std::filesystem::path& path);
/// Creates a directory that only this user can enter, and puts it on the disk.
void create_private_directory(const std::filesystem::path& path);
/// Replaces a file at one stroke with one that only this user can read, and puts it on the disk.
void write_private_file(const std::filesystem::path& path, std::string_view text);
/// When root has made it, gives a file to its directory's owner, who could not go on with it else.
void leave_to_directory_owner(const Descriptor& file, const std::filesystem::path& path);
/// The numbers that begin the names in a directory.
std::set<int> numbered_entries(const std::filesystem::path& directory);

/// A JSON object on disk that survives power cuts. It carries a "version", and has a spare copy
/// beside it, NAME.spare.
class StoredFile {
 public:
  StoredFile(std::filesystem::path path, int version) : path_(std::move(path)), version_(version) {}

  /// When this returns the content is on the disk; when it throws the old content is.
  void save(nlohmann::json content) const;
  /// Hands the content to `read`, which throws if it is not as it should be. A damaged file is set
  /// aside as NAME.damaged, and the spare takes its place. Returns false if there is no good copy,
  /// or if this user may not read it.
  /// Throws Error for a version from a later release, and changes nothing then.
  bool load(const std::function<void(const nlohmann::json&)>& read, const Log& log) const;
  void remove() const;

 private:
  [[nodiscard]] std::filesystem::path beside(const char* suffix) const;

  std::filesystem::path path_;
  int version_;
};

}  // namespace ribbon::storage

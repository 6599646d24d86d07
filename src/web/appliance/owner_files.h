#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "storage/spool.h"
#include "web/request.h"

// The files that an owner keeps in the state directory: profiles, vendor tables and frames.

namespace ribbon::web {

/// Their paths within the state directory, such as "profiles/glossy.icc", in order.
std::vector<std::string> owner_files(const std::filesystem::path& state_directory);

/// A file that has been checked, and is not in its place yet.
class NewOwnerFile {
 public:
  /// The name's ending decides what it is. Throws OptionError if it cannot be used as that.
  NewOwnerFile(const std::string& name, std::unique_ptr<storage::SpoolFile> content);
  /// For a path as owner_files() gives it.
  static NewOwnerFile at(const std::string& path, std::unique_ptr<storage::SpoolFile> content);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Replaces any file of that name at one stroke.
  void install(const std::filesystem::path& state_directory);

 private:
  NewOwnerFile(const std::string& folder, const std::string& name,
               std::unique_ptr<storage::SpoolFile> content);

  std::filesystem::path path_;
  std::unique_ptr<storage::SpoolFile> content_;
};

/// Spools the request's body. Throws WebError if it is empty or longer than `most` bytes.
std::unique_ptr<storage::SpoolFile> receive_file(Request& request, std::uint64_t most);

/// Throws Error.
std::string content_of(const std::filesystem::path& file);

}  // namespace ribbon::web

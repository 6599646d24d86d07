#pragma once

#include <filesystem>
#include <string_view>

namespace ribbon::legacy {

/// A file's content, which takes no memory of the server's own and outlasts the file.
class MappedFile {
 public:
  /// Throws Error.
  explicit MappedFile(const std::filesystem::path& path);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  [[nodiscard]] std::string_view content() const {
    return {static_cast<const char*>(address_), size_};
  }

 private:
  std::size_t size_;
  void* address_ = nullptr;
};

}  // namespace ribbon::legacy

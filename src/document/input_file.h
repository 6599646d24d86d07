#pragma once

#include <filesystem>

#include "core/bytes.h"
#include "core/descriptor.h"

namespace ribbon::document {

/// A regular file, read by offset so that several readers can share it. Throws DocumentError.
class InputFile {
 public:
  explicit InputFile(const std::filesystem::path& path);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }
  /// Returns the count, which is short only at the end of the file or on an I/O error.
  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const noexcept;
  [[nodiscard]] Bytes read(std::uint64_t offset, std::size_t most) const;
  [[nodiscard]] Bytes read_all() const;

 private:
  std::filesystem::path path_;
  Descriptor descriptor_;
  std::uint64_t size_ = 0;
};

/// Reads a file forwards through a buffer. It never throws, so C callbacks may use it.
class FileCursor {
 public:
  explicit FileCursor(const InputFile& file, std::uint64_t offset = 0);

  [[nodiscard]] std::uint64_t offset() const { return next_ - ready_.size(); }
  /// Up to `most` bytes, valid until the next call. Empty only at the end of the file.
  ByteView take(std::size_t most) noexcept;
  /// False if the file ends first.
  [[nodiscard]] bool fill(std::span<std::uint8_t> into) noexcept;

 private:
  const InputFile& file_;
  std::uint64_t next_;
  Bytes buffer_;
  ByteView ready_;
};

}  // namespace ribbon::document

#pragma once

#include <filesystem>

#include "core/bytes.h"
#include "core/descriptor.h"

namespace ribbon::cli {

/// A file that appears whole or not at all. A device, a pipe, or "-" for standard output, is
/// written directly.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(ByteView bytes);
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::filesystem::path draft_;
  Descriptor file_;
};

}  // namespace ribbon::cli

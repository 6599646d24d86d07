#pragma once

#include <sys/types.h>

#include <chrono>
#include <filesystem>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "core/bytes.h"
#include "core/descriptor.h"

namespace ribbon::document {

struct ChildLimits {
  unsigned memory_mebibytes = 1024;
  std::chrono::seconds processor_time{30};
  /// Longer, so that a busy computer does not fail a good document.
  std::chrono::milliseconds elapsed_time{120'000};
};

/// The program of that name on PATH.
[[nodiscard]] std::optional<std::filesystem::path> find_program(const std::string& name);

/// A decoder in a process of its own, so that a crash or a hang costs one job and not the server.
/// It inherits no descriptors or signal settings, and is killed when this object goes or the thread
/// that made it ends.
///
/// Throws Interrupted, or a DocumentError that names `subject` ("The PDF file") for a limit passed.
class Child {
 public:
  Child(const std::vector<std::string>& command, std::string subject, const ChildLimits& limits,
        std::stop_token stop);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// Reads standard output. False if it ends first.
  [[nodiscard]] bool fill(std::span<std::uint8_t> into);
  /// The next line of standard output, cut to 1000 characters.
  [[nodiscard]] std::optional<std::string> line();
  /// Discards further output and waits for the end. True if the program succeeded.
  [[nodiscard]] bool finish();
  /// The last line of standard error, in printable ASCII, or else how the program ended.
  [[nodiscard]] std::string complaint() const;

 private:
  void check_stop_and_time() const;
  /// Waits for more of standard output, and returns false at its end.
  bool refill();
  void read_errors();

  std::string subject_;
  ChildLimits limits_;
  std::stop_token stop_;
  std::chrono::steady_clock::time_point deadline_;
  Descriptor output_;
  Descriptor errors_;
  Bytes buffer_;
  ByteView ready_;
  std::string error_text_;
  bool out_of_memory_ = false;
  pid_t pid_ = -1;
  int status_ = 0;
};

}  // namespace ribbon::document

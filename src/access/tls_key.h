#pragma once

#include <filesystem>
#include <mutex>

#include "core/log.h"

namespace ribbon::access {

/// The server's TLS key and self-signed certificate: NAME.key and NAME.crt in directory().
class TlsKey {
 public:
  static constexpr const char* name = "server";

  TlsKey(const std::filesystem::path& state_directory, Log log);

  [[nodiscard]] const std::filesystem::path& directory() const { return directory_; }
  /// Makes the pair anew if it is missing, damaged or out of date. A failure is logged, and the
  /// next call tries again. Any thread may call it.
  void ensure() noexcept;

 private:
  void renew() const;

  const std::filesystem::path directory_;
  const Log log_;
  std::mutex mutex_;
  std::string last_failure_;
};

}  // namespace ribbon::access

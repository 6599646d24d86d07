#pragma once

#include <deque>
#include <filesystem>
#include <mutex>
#include <string>

#include "core/clock.h"
#include "core/log.h"

namespace ribbon::access {

inline constexpr std::chrono::seconds session_life = std::chrono::hours(24);

/// The owner's logins. They are stored, so that they outlast a restart. Each is known by a digest
/// of its token and the password's hash: the file gives nobody a login, and a new password ends
/// them all. Any thread may use it.
class Sessions {
 public:
  Sessions(const std::filesystem::path& state_directory, Log log);

  void add(std::string_view token, std::string_view password_hash);
  [[nodiscard]] bool has(std::string_view token, std::string_view password_hash) const;
  void remove(std::string_view token, std::string_view password_hash);

 private:
  struct Session {
    std::string digest;
    TimePoint ends;
  };

  /// A disk that fails must not lock the owner out, so a failure is only logged.
  void save() const;

  const std::filesystem::path path_;
  const Log log_;
  std::mutex changing_;  ///< Held until a change is on the disk.
  mutable std::mutex mutex_;
  std::deque<Session> sessions_;
};

}  // namespace ribbon::access

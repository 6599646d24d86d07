#pragma once

#include <filesystem>
#include <string>

#include "core/log.h"

namespace ribbon::access {

/// The owner's password, which a state directory holds as an Argon2id hash.
class PasswordFile {
 public:
  explicit PasswordFile(const std::filesystem::path& state_directory)
      : path_(state_directory / "password.json") {}

  /// Throws as check_new_password() does.
  void set(std::string_view password) const;
  void remove() const;
  /// True even if its file has since been damaged.
  [[nodiscard]] bool was_set() const;
  /// Empty if none is set, or if the file cannot be used.
  [[nodiscard]] std::string hash(const Log& log) const;

 private:
  std::filesystem::path path_;
};

/// Throws OptionError for a password that will not do.
void check_new_password(std::string_view password);

/// Slow, and takes 32 MiB meanwhile.
bool password_matches(const std::string& hash, std::string_view password);

}  // namespace ribbon::access

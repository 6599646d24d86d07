#pragma once

#include <filesystem>
#include <functional>
#include <mutex>
#include <optional>
#include <string>

#include "access/password.h"
#include "access/throttle.h"
#include "core/clock.h"
#include "storage/stored_file.h"

namespace ribbon::access {

/// How a server without a password gets its owner: it prints a code, and whoever can read the
/// sheet may set the password. Any thread may use it.
class Claim {
 public:
  Claim(const std::filesystem::path& state_directory, Clock& clock, Log log);

  /// True until a password is set. A damaged password does not open it again; removing it does.
  [[nodiscard]] bool is_open() const { return !password_.was_set(); }

  /// Hands the code to `print`. It is the same each time, and is stored first, so that a sheet
  /// outlasts a power cut. Throws Refusal: too_many within the pause after the last sheet, which
  /// doubles with each, and not_possible once claimed.
  void print_code(const std::function<void(const std::string& code)>& print);

  /// Sets the password. The code may be in either case, with or without spaces and hyphens. Throws
  /// OptionError for a password that will not do, and Refusal: forbidden for a wrong code, too_many
  /// after many of those, and not_possible once claimed.
  void redeem(const std::string& address, std::string_view code, std::string_view password);

 private:
  void refuse_if_claimed() const;
  /// Empty if none has been printed.
  [[nodiscard]] std::string stored_code() const;

  const PasswordFile password_;
  const storage::StoredFile file_;
  Clock& clock_;
  const Log log_;

  std::mutex mutex_;
  Throttle guesses_;
  int sheets_ = 0;
  std::optional<TimePoint> next_sheet_;
};

}  // namespace ribbon::access

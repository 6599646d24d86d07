#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "core/option.h"

namespace ribbon::transport {

/// A device URI taken apart: scheme://authority/path?name=value&name=value
class Uri {
 public:
  /// Throws OptionError, as do the other members.
  explicit Uri(std::string_view text);

  [[nodiscard]] const std::string& scheme() const { return scheme_; }
  [[nodiscard]] const std::string& authority() const { return authority_; }
  [[nodiscard]] const std::string& path() const { return path_; }
  /// The path of a URI that names something on this machine.
  [[nodiscard]] const std::string& local_path(std::string_view example) const;

  /// It has status=ignore, for a cable that misreports the status lines.
  [[nodiscard]] bool ignores_status() const {
    return choice("status", {"read", "ignore"}) == "ignore";
  }

  /// Refuses any parameter but these and `status`.
  void allow(std::initializer_list<std::string_view> names) const;
  [[nodiscard]] std::string parameter(std::string_view name, std::string_view fallback = {}) const;
  /// A parameter that must be one of `choices`, of which the first is the default.
  [[nodiscard]] std::string choice(std::string_view name,
                                   std::initializer_list<std::string_view> choices) const;

  [[noreturn]] void refuse(std::string_view why) const;

 private:
  [[nodiscard]] std::string decoded(std::string_view part) const;

  std::string text_, scheme_, authority_, path_;
  Options query_;
};

/// Percent-encodes all but letters, digits, "-._~" and the characters of `keep`.
std::string uri_escaped(std::string_view text, std::string_view keep = {});

}  // namespace ribbon::transport

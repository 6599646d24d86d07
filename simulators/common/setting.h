#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace ribbon::simulators {

/// One NAME=VALUE of a sim:// URI. Each call throws OptionError for a value that it cannot take.
struct Setting {
  std::string_view name;
  std::string_view value;

  [[noreturn]] void refuse(std::string_view allowed) const;

  [[nodiscard]] bool truth() const { return choice({"true", "false"}) == 0; }
  [[nodiscard]] int number(int maximum) const;
  /// Printable ASCII without spaces.
  [[nodiscard]] std::string word(std::size_t longest) const;
  /// The value's place among `keywords`.
  [[nodiscard]] int choice(std::initializer_list<std::string_view> keywords) const;
};

}  // namespace ribbon::simulators

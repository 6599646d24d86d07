#include "simulators/common/setting.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "core/error.h"

namespace ribbon::simulators {

void Setting::refuse(std::string_view allowed) const {
  throw OptionError(
      fmt::format("The simulated printer cannot take {}={}: use {}.", name, value, allowed));
}

int Setting::number(int maximum) const {
  int number = -1;
  const char* const last = value.data() + value.size();
  if (std::from_chars(value.data(), last, number).ptr != last || number < 0 || number > maximum) {
    refuse(fmt::format("a number from 0 to {}", maximum));
  }
  return number;
}

std::string Setting::word(std::size_t longest) const {
  if (value.empty() || value.size() > longest ||
      !std::all_of(value.begin(), value.end(), [](char c) { return c > ' ' && c <= '~'; })) {
    refuse(fmt::format("1 to {} ASCII characters", longest));
  }
  return std::string(value);
}

int Setting::choice(std::initializer_list<std::string_view> keywords) const {
  std::string allowed;
  int place = 0;
  for (const std::string_view keyword : keywords) {
    if (keyword == value) return place;
    if (place++ > 0) allowed += place == std::ssize(keywords) ? " or " : ", ";
    allowed += keyword;
  }
  refuse(allowed);
}

}  // namespace ribbon::simulators

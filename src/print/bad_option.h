#pragma once

#include <fmt/format.h>

#include "core/error.h"

namespace ribbon::print {

/// One option has a value that cannot be used.
class BadOption : public OptionError {
 public:
  BadOption(std::string_view name, std::string_view value, std::string_view advice)
      : OptionError(fmt::format("Unsupported {} \"{}\": {}.", name, value.substr(0, 80), advice)),
        name_(name),
        advice_(advice) {}

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::string& advice() const { return advice_; }

 private:
  std::string name_;
  std::string advice_;
};

}  // namespace ribbon::print

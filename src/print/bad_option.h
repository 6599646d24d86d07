#pragma once

#include <fmt/format.h>

#include "core/error.h"

namespace ribbon::print {

/// One option has a value that cannot be used.
class BadOption : public OptionError {
 public:
  BadOption(std::string_view name, std::string_view value, std::string_view advice)
      : OptionError(fmt::format("Unsupported {} \"{}\": {}.", name, value.substr(0, 80), advice)),
        name_(name) {}

  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  std::string name_;
};

}  // namespace ribbon::print

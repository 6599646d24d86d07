#pragma once

#include <functional>
#include <string_view>

namespace ribbon {

enum class LogLevel {
  debug,
  info,
  notice,  ///< The end of what a warning or an error has told of. It is shown whenever warnings
           ///< are.
  warning,
  error,
};
using Log = std::function<void(LogLevel, std::string_view line)>;

}  // namespace ribbon

#pragma once

#include <functional>
#include <string_view>

namespace ribbon {

enum class LogLevel { debug, info, warning, error };
using Log = std::function<void(LogLevel, std::string_view line)>;

}  // namespace ribbon

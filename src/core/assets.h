#pragma once

#include <string_view>

namespace ribbon {

/// A file that is built into the program, by its name without the folder. Empty if there is none.
std::string_view asset(std::string_view name);

}  // namespace ribbon

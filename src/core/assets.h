#pragma once

#include <string_view>
#include <vector>

namespace ribbon {

/// A file that is built into the program: an icon by its name, or one of src/web/assets/ by its
/// path there. Empty if there is none.
std::string_view asset(std::string_view name);

/// The names of those in a folder such as "styles/" and below it, sorted.
std::vector<std::string_view> assets_in(std::string_view folder);

}  // namespace ribbon

#pragma once

#include <string>
#include <string_view>

namespace ribbon {

/// The path of a program or library that belongs to this program: in `build_folder` of the build
/// tree if this one runs from there, or else where it is installed.
std::string path_of_part(std::string_view build_folder, std::string_view name);

}  // namespace ribbon

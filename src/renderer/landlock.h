#pragma once

#include <filesystem>
#include <vector>

namespace ribbon::renderer {

/// From here on this thread, and those that it starts, can open only `files`, what lies below those
/// of them that are folders, and the system's libraries, fonts and tables, all for reading. False
/// if the kernel has no Landlock.
bool restrict_reading_to(const std::vector<std::filesystem::path>& files);

}  // namespace ribbon::renderer

#pragma once

#include <filesystem>
#include <vector>

namespace ribbon::document {

/// All that Fontconfig will read on this computer: its settings, its caches and the folders of
/// fonts.
[[nodiscard]] std::vector<std::filesystem::path> font_files();

}  // namespace ribbon::document

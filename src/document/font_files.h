#pragma once

#include <filesystem>
#include <vector>

namespace ribbon::document {

/// All that Fontconfig will read on this computer: its settings, its caches and the folders of
/// fonts.
[[nodiscard]] std::vector<std::filesystem::path> font_files();

/// The Debian package that is likeliest to have a font with this character.
[[nodiscard]] const char* font_package_for(char32_t c);

}  // namespace ribbon::document

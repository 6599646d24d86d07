#pragma once

#include <filesystem>
#include <string>

namespace ribbon::document {

/// The characters of a text file in UTF-8, UTF-16, UTF-32 or Windows-1252. Every line ending
/// becomes '\n', and a byte order mark and a trailing Ctrl-Z are dropped; other control characters
/// stay. Throws DocumentError for a file that cannot be read or is larger than 16 MiB.
[[nodiscard]] std::u32string read_text(const std::filesystem::path& path);

}  // namespace ribbon::document

#pragma once

#include <filesystem>
#include <string>

#include "core/printer_codes.h"

namespace ribbon::document {

struct Text {
  /// Lines end in '\n', and '\r' returns to the start of the same line. Printer commands are
  /// ESC/P's, with a character for each byte.
  std::u32string characters;
  std::string note;  ///< For the job's message: a doubtful encoding, or something left out.
};

/// Reads a text file, up to any Ctrl-Z, for a printer that speaks `spoken`. A byte order mark comes
/// before `encoding`, which is a name for iconv, or empty to go by the content. Throws
/// DocumentError for a file that cannot be read, is not text or is larger than 16 MiB.
[[nodiscard]] Text read_text(const std::filesystem::path& path, std::string_view encoding = {},
                             Dialect spoken = Dialect::escp);

}  // namespace ribbon::document

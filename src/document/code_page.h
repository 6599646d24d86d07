#pragma once

#include <string>
#include <string_view>

namespace ribbon::document {

struct CodePageGuess {
  const char* name;  ///< As iconv knows it.
  /// Another code page fits nearly as well and reads differently, or none of them fits.
  bool doubtful = false;
};

/// Which of Windows-1252, CP437, CP850, Windows-1250, CP852 and CP860 makes the most sense of
/// `text`.
[[nodiscard]] CodePageGuess guess_code_page(std::string_view text);

}  // namespace ribbon::document

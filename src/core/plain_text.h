#pragma once

#include <string>
#include <string_view>

namespace ribbon {

/// Anyone's bytes as one line of valid UTF-8, of at most `limit` bytes. Control characters become
/// spaces, and so do those that would turn the text around them from right to left.
std::string plain_text(std::string_view bytes, std::size_t limit = 255);

}  // namespace ribbon

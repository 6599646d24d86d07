#pragma once

#include <string>
#include <string_view>

namespace ribbon {

/// Anyone's bytes as one line of valid UTF-8 without control characters, of at most `limit` bytes.
std::string plain_text(std::string_view bytes, std::size_t limit = 255);

}  // namespace ribbon

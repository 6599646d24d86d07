#include "core/plain_text.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace ribbon {
namespace {

/// The bytes of the control character with which valid UTF-8 starts, or 0 if it has none there.
std::size_t control_length(std::string_view text) {
  const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(text[at]); };
  if (byte(0) < ' ' || byte(0) == 0x7F) return 1;
  if (byte(0) == 0xC2 && byte(1) < 0xA0) return 2;
  if (byte(0) != 0xE2) return 0;
  const int code = 0x2000 | (byte(1) & 0x3F) << 6 | (byte(2) & 0x3F);
  // The separators of lines and paragraphs, and the bidirectional embeddings, overrides and
  // isolates.
  return (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069) ? 3 : 0;
}

}  // namespace

std::string plain_text(std::string_view bytes, std::size_t limit) {
  using nlohmann::json;
  // The JSON writer replaces whatever is not UTF-8.
  const std::string valid =
      json::parse(json(bytes).dump(-1, ' ', false, json::error_handler_t::replace));
  const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(valid[at]); };

  std::size_t end = std::min(valid.size(), limit);
  while (end < valid.size() && (byte(end) & 0xC0) == 0x80) --end;
  std::string text;
  for (std::size_t at = 0; at < end;) {
    const std::size_t control = control_length(std::string_view(valid).substr(at));
    text += control > 0 ? ' ' : valid[at];
    at += std::max<std::size_t>(control, 1);
  }
  return text;
}

}  // namespace ribbon

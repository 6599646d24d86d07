#include "core/plain_text.h"

#include <nlohmann/json.hpp>

namespace ribbon {

std::string plain_text(std::string_view bytes, std::size_t limit) {
  using nlohmann::json;
  // The JSON writer replaces whatever is not UTF-8.
  const std::string valid =
      json::parse(json(bytes).dump(-1, ' ', false, json::error_handler_t::replace));
  const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(valid[at]); };

  std::size_t end = std::min(valid.size(), limit);
  while (end < valid.size() && (byte(end) & 0xC0) == 0x80) --end;
  std::string text;
  for (std::size_t at = 0; at < end; ++at) {
    const bool c1_control = byte(at) == 0xC2 && byte(at + 1) < 0xA0;
    text += c1_control || byte(at) < ' ' || byte(at) == 0x7F ? ' ' : valid[at];
    if (c1_control) ++at;
  }
  return text;
}

}  // namespace ribbon

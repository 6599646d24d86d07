#include "core/charset.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>

#include "core/error.h"

namespace ribbon {
namespace {

/// Null for an unknown name. iconv would take an empty one for the locale's, and "//" for options.
Handle<void, iconv_close> open_decoder(std::string_view name) {
  const auto fits = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '-' || c == '_' || c == '.' || c == ':';
  };
  if (name.empty() || name.size() > 40 || !std::all_of(name.begin(), name.end(), fits)) return {};
  iconv_t opened = iconv_open("WCHAR_T", std::string(name).c_str());
  return Handle<void, iconv_close>(reinterpret_cast<std::intptr_t>(opened) == -1 ? nullptr
                                                                                 : opened);
}

}  // namespace

bool is_known_charset(std::string_view name) { return open_decoder(name) != nullptr; }

Charset::Charset(std::string_view name) : converter_(open_decoder(name)) {
  if (!converter_) {
    throw DocumentError(fmt::format(
        "The encoding \"{}\" is unknown: use a name that \"iconv -l\" lists, such as cp852.",
        name.substr(0, 40)));
  }
}

std::u32string Charset::decode(std::string_view bytes) {
  std::u32string text;
  std::array<char32_t, 1024> piece;  // NOLINT(*-member-init): only what iconv fills is read.
  const auto convert = [&](char** in, std::size_t* in_left) {
    char* out = reinterpret_cast<char*>(piece.data());
    std::size_t out_left = sizeof piece;
    const bool failed = iconv(converter_.get(), in, in_left, &out, &out_left) == SIZE_MAX;
    const bool invalid = failed && errno != E2BIG;
    text.append(piece.data(), piece.size() - out_left / sizeof(char32_t));
    return !invalid;
  };
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it.
  for (std::size_t left = bytes.size(); left > 0;) {
    if (convert(&in, &left)) continue;
    text += U'\uFFFD';
    if (left == 0) break;
    ++in;
    --left;
  }
  // Some converters hold a letter back in case an accent follows.
  convert(nullptr, nullptr);
  return text;
}

bool Charset::leaves_escapes_alone() { return decode("\033(B\x0Ez\x0F\n") == U"\033(B\x0Ez\x0F\n"; }

}  // namespace ribbon

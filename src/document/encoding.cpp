#include "document/encoding.h"

#include <algorithm>
#include <array>

#include "document/decoding.h"

// Not iconv: the server itself looks at the head of each file, and loads no converter for that.
namespace ribbon::document {
namespace {

constexpr char32_t replacement = 0xFFFD;

bool is_scalar(char32_t c) { return c <= 0x10FFFF && (c < 0xD800 || c > 0xDFFF); }

struct Utf8Sequence {
  char32_t character = replacement;
  std::size_t length = 1;
  bool malformed = false;  ///< As opposed to whole, or merely cut off by the end of the text.
};

Utf8Sequence first_utf8(ByteView text) {
  const unsigned lead = text[0];
  if (lead < 0x80) return {lead};
  if (lead < 0xC2 || lead > 0xF4) return {.malformed = true};
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  char32_t character = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if (i == text.size()) return {.length = i};
    if ((text[i] & 0xC0) != 0x80) return {.length = i, .malformed = true};
    character = character << 6 | (text[i] & 0x3FU);
  }
  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  if (character < least[length] || !is_scalar(character)) {
    return {.length = length, .malformed = true};
  }
  return {character, length};
}

std::u32string decode_utf8(ByteView text) {
  std::u32string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const Utf8Sequence sequence = first_utf8(text);
    result += sequence.character;
    text = text.subspan(sequence.length);
  }
  return result;
}

std::u32string decode_wide(ByteView text, std::size_t width, bool big_endian) {
  const auto unit = [&](std::size_t index) {
    char32_t value = 0;
    for (std::size_t i = 0; i < width; ++i) {
      value = value << 8 | text[index * width + (big_endian ? i : width - 1 - i)];
    }
    return value;
  };
  const std::size_t count = text.size() / width;
  std::u32string result;
  result.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    char32_t c = unit(i);
    if (width == 2 && (c & 0xFC00) == 0xD800 && i + 1 < count && (unit(i + 1) & 0xFC00) == 0xDC00) {
      c = 0x10000 + ((c & 0x3FF) << 10 | (unit(++i) & 0x3FF));
    }
    result += is_scalar(c) ? c : replacement;
  }
  // Tools that know only bytes append a Ctrl-Z or a line feed to wide text.
  if (text.size() % width != 0 && text.back() >= ' ') result += replacement;
  return result;
}

/// Without a mark, wide text shows in its high bytes: zero for Latin letters, digits and spaces,
/// and below 8 for Greek, Cyrillic, Hebrew and Arabic. Narrow text has next to no such bytes.
std::optional<Encoding> unmarked_wide(ByteView text) {
  text = text.first(std::min<std::size_t>(text.size(), 4096));
  // A file may be padded to the end of a disk block.
  constexpr std::string_view padding("\0\x1A", 2);
  const std::size_t used = as_text(text).find_last_not_of(padding) + 1;
  text = text.first(std::min(text.size(), (used + 3) / 4 * 4));
  std::array<std::size_t, 4> all{};
  std::array<std::size_t, 4> low{};
  for (std::size_t i = 0; i < text.size(); ++i) {
    ++all[i % 4];
    if (text[i] < 8) ++low[i % 4];
  }
  const auto mostly_low = [&](int a, int b) {
    return (low[a] + low[b]) * 10 > (all[a] + all[b]) * 9;
  };
  if (text.size() >= 4 && mostly_low(2, 3) && !mostly_low(0, 0)) return Encoding::utf32_le;
  if (text.size() >= 4 && mostly_low(0, 1) && !mostly_low(3, 3)) return Encoding::utf32_be;
  const std::size_t even = low[0] + low[2];
  const std::size_t odd = low[1] + low[3];
  if (odd * 5 > text.size() && odd > even * 3) return Encoding::utf16_le;
  if (even * 5 > text.size() && even > odd * 3) return Encoding::utf16_be;
  return std::nullopt;
}

}  // namespace

bool is_mostly_utf8(ByteView text) {
  std::size_t good = 0;
  std::size_t bad = 0;
  bool cut = false;
  while (!text.empty()) {
    const Utf8Sequence sequence = first_utf8(text);
    if (sequence.malformed) {
      ++bad;
    } else if (sequence.character == replacement && sequence.length == text.size()) {
      cut = sequence.length == 1;
    } else if (sequence.length > 1) {
      ++good;
    }
    text = text.subspan(sequence.length);
  }
  // With no other evidence, a lone last byte is the end of "café" in Windows-1252.
  return good == 0 ? bad == 0 && !cut : good > bad;
}

bool is_valid_utf8(ByteView text) {
  while (!text.empty()) {
    const Utf8Sequence sequence = first_utf8(text);
    if (sequence.character == replacement) return false;
    text = text.subspan(sequence.length);
  }
  return true;
}

std::optional<Encoding> marked_encoding(ByteView text) {
  using namespace std::string_view_literals;
  static constexpr std::array<std::pair<std::string_view, Encoding>, 5> marks{{
      {"\xEF\xBB\xBF"sv, Encoding::utf8},
      {"\xFF\xFE\0\0"sv, Encoding::utf32_le},
      {"\0\0\xFE\xFF"sv, Encoding::utf32_be},
      {"\xFF\xFE"sv, Encoding::utf16_le},
      {"\xFE\xFF"sv, Encoding::utf16_be},
  }};
  for (const auto& [mark, encoding] : marks) {
    if (as_text(text).starts_with(mark)) return encoding;
  }
  return std::nullopt;
}

Encoding detect_encoding(ByteView text) {
  if (const std::optional<Encoding> marked = marked_encoding(text)) return *marked;
  if (const std::optional<Encoding> wide = unmarked_wide(text)) return *wide;
  return is_mostly_utf8(text) ? Encoding::utf8 : Encoding::code_page;
}

std::u32string decode(ByteView text, Encoding encoding) {
  switch (encoding) {
    case Encoding::utf8:
      return decode_utf8(text);
    case Encoding::utf16_le:
    case Encoding::utf16_be:
      return decode_wide(text, 2, encoding == Encoding::utf16_be);
    case Encoding::utf32_le:
    case Encoding::utf32_be:
      return decode_wide(text, 4, encoding == Encoding::utf32_be);
    case Encoding::code_page:
      break;
  }
  return {text.begin(), text.end()};
}

}  // namespace ribbon::document

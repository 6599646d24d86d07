#include "drivers/compuprint/characters.h"

#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <clocale>
#include <cstdint>

#include "core/charset.h"
#include "core/handle.h"

namespace ribbon::compuprint {
namespace {

/// Converts one character with iconv. Empty if that cannot be done.
template <typename To, typename From>
std::basic_string<To> convert_character(const char* to, const char* from, From character) {
  iconv_t opened = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return {};
  const Handle<void, iconv_close> converter(opened);

  std::array<To, 32> result{};
  char* in = reinterpret_cast<char*>(&character);
  char* out = reinterpret_cast<char*>(result.data());
  std::size_t in_left = sizeof character;
  std::size_t out_left = sizeof result;
  iconv(converter.get(), &in, &in_left, &out, &out_left);
  return {result.data(), result.size() - out_left / sizeof(To)};
}

/// The characters of codes 80 to FE. Empty where the C library has no such converter.
const std::u32string& pc437_upper_half() {
  static const std::u32string characters = [] {
    std::string codes;
    for (int code = 0x80; code < 0xFF; ++code) codes += static_cast<char>(code);
    return is_known_charset("IBM437") ? Charset("IBM437").decode(codes) : U"";
  }();
  return characters;
}

/// iconv takes its rules from the thread's locale.
std::u32string ascii_spelling(char32_t character, locale_t rules) {
  const locale_t before = uselocale(rules);
  const std::string spelling = convert_character<char>("ASCII//TRANSLIT", "WCHAR_T", character);
  uselocale(before);
  return {spelling.begin(), spelling.end()};
}

/// Unicode's own plainer form: the degree sign and C for the sign of degrees Celsius.
std::u32string compatible_spelling(char32_t character) {
  std::array<utf8proc_int32_t, 32> parts{};
  const auto size = utf8proc_decompose_char(
      static_cast<utf8proc_int32_t>(character), parts.data(), parts.size(),
      static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT), nullptr);
  return {parts.begin(), parts.begin() + std::clamp<utf8proc_ssize_t>(size, 0, parts.size())};
}

}  // namespace

Repertoire::Repertoire(CommandSet set, const Ticket& ticket) {
  for (std::uint8_t code = ' '; code <= '~'; ++code) {
    if (set == CommandSet::oki || national_codes.find(code) == std::u32string_view::npos) {
      glyphs_.emplace(code, Glyph{code, {}});
    }
  }
  if (set == CommandSet::oki) return;

  // The first way found to print a character is the one used.
  for (int number = 0; number < static_cast<int>(national_sets.size()); ++number) {
    if (national_sets[number].keyword == ticket.keyword("national-set")) add_national_set(number);
  }
  if (ticket.keyword("code-page") == "pc437") {
    // AR has no command that makes 80 to 9F characters, and they may act as control codes.
    const int first = set == CommandSet::ar ? 0xA0 : 0x80;
    int code = 0x80;
    for (const char32_t character : pc437_upper_half()) {
      if (code >= first) glyphs_.emplace(character, Glyph{static_cast<std::uint8_t>(code), {}});
      ++code;
    }
  }
  // The vendor does not say what the last set is, so that one is used only when asked for.
  for (int number = 0; number + 1 < static_cast<int>(national_sets.size()); ++number) {
    add_national_set(number);
  }
}

void Repertoire::add_national_set(int number) {
  for (std::size_t index = 0; index < national_codes.size(); ++index) {
    glyphs_.emplace(national_sets[number].glyphs[index],
                    Glyph{static_cast<std::uint8_t>(national_codes[index]), number});
  }
}

Glyph Repertoire::glyph(char32_t character) const {
  const auto found = glyphs_.find(character);
  return found == glyphs_.end() ? Glyph{} : found->second;
}

std::u32string Repertoire::transliterate(char32_t character) const {
  // Glyphs of PC437 that stand for more than the one character that its table names.
  constexpr std::u32string_view lacking = U"μβ•∑∅╭╮╯╰━┃";
  constexpr std::u32string_view look_alikes = U"µß∙Σφ┌┐┘└─│";
  const std::size_t alike = lacking.find(character);
  if (alike != std::u32string_view::npos && has(look_alikes[alike])) return {look_alikes[alike]};

  // Only the first of these has rules for accents, and only the second for Cyrillic and Greek.
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  static const locale_t plain = newlocale(LC_CTYPE_MASK, "C", nullptr);
  for (const std::u32string& spelling :
       {ascii_spelling(character, unicode), ascii_spelling(character, plain),
        compatible_spelling(character)}) {
    const bool printable =
        std::all_of(spelling.begin(), spelling.end(), [&](char32_t each) { return has(each); });
    if (printable && !spelling.empty() && spelling != U"?") return spelling;
  }
  return U"?";
}

}  // namespace ribbon::compuprint

// Each byte of the upper half is read in each code page, and scored by how well that character
// would sit between its neighbours: letters in words, lines joined to lines, signs beside figures.

#include "document/code_page.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "core/charset.h"

namespace ribbon::document {
namespace {

constexpr int fitting = 3;
constexpr int possible = 1;
constexpr int unfitting = -3;

bool is_in(std::u32string_view set, char32_t c) { return set.find(c) != std::u32string_view::npos; }
bool is_figure(char32_t c) { return c >= '0' && c <= '9'; }
bool is_small(char32_t c) {
  return (c >= 'a' && c <= 'z') || (c >= 0xDF && c <= 0xFF && c != 0xF7) || is_in(U"œšžı", c);
}
bool is_capital(char32_t c) {
  return (c >= 'A' && c <= 'Z') || (c >= 0xC0 && c <= 0xDE && c != 0xD7) || is_in(U"ŒŠŽŸ", c);
}
bool is_letter(char32_t c) { return is_small(c) || is_capital(c); }
bool is_drawing(char32_t c) { return c >= 0x2500 && c < 0x25A0; }

/// Whether two pieces of a frame meet, with lines of the same kind.
bool lines_join(char32_t left, char32_t right) {
  return (is_in(U"─┌└├┬┴┼╓╙╟╥╨╫", left) && is_in(U"─┐┘┤┬┴┼╖╜╢╥╨╫", right)) ||
         (is_in(U"═╔╚╠╦╩╬╒╘╞╤╧╪", left) && is_in(U"═╗╝╣╦╩╬╕╛╡╤╧╪", right)) ||
         (left == right && is_in(U"░▒▓█▄▀", left));
}

/// A character, with two on each side.
struct Setting {
  char32_t far_before, before, c, after, far_after;

  [[nodiscard]] bool inside_word() const { return is_letter(before) && is_letter(after); }
};

int letter_score(const Setting& s) {
  if (!is_letter(s.before) && !is_letter(s.after)) {
    return is_in(U"àèéåÀÈÉ", s.c) && !is_figure(s.before) && !is_figure(s.after) ? 2 : -1;
  }
  const auto accented = [](char32_t c) { return c >= 0x80 && is_letter(c); };
  if (accented(s.before) && accented(s.after)) return -1;
  if (s.c == U'ß') return is_in(U"aeiouäöüAEIOUÄÖÜ", s.before) ? fitting : unfitting;
  if (is_capital(s.c) && is_small(s.before)) return unfitting;
  if (is_small(s.c) &&
      (is_capital(s.after) || (is_capital(s.before) && is_capital(s.far_before)))) {
    return -1;
  }
  if (is_in(U"ðþýÿšžıÐÞÝŸŠŽ", s.c) || (s.c == U'á' && is_in(U"aeoäöü", s.before))) return 0;
  return is_in(U"œŒìòÌÒëïËÏûÛ", s.c) ? 2 : fitting;
}

int drawing_score(const Setting& s) {
  if (lines_join(s.before, s.c) || lines_join(s.c, s.after)) return fitting + 1;
  if (!is_in(U"│║", s.c)) return is_letter(s.before) || is_letter(s.after) ? unfitting : -1;
  return s.inside_word() ? possible : fitting;
}

int sign_score(const Setting& s) {
  const bool opens = !is_letter(s.before) && !is_figure(s.before) && s.after > ' ';
  const bool closes = s.before > ' ' && !is_letter(s.after);
  if (s.c == U'’') return is_letter(s.before) ? fitting : possible;
  if (is_in(U"–—\u00A0", s.c)) return is_letter(s.before) || is_letter(s.after) ? 0 : fitting;
  if (s.inside_word() || s.c == 0xFFFD) return unfitting;
  if (is_in(U"„‘¿¡", s.c)) return opens ? fitting : unfitting;
  if (is_in(U"”…®™", s.c)) return closes ? fitting : -1;
  if (is_in(U"“«»", s.c)) return opens || closes ? fitting : 2;
  if (is_in(U"ºª", s.c)) {
    const bool numbers_a_word = is_figure(s.before) && s.after == ' ' && is_letter(s.far_after) &&
                                !(s.far_before == ',' || s.far_before == '.');
    const bool abbreviates = is_in(U"Nn", s.before) && !is_letter(s.far_before);
    return numbers_a_word || abbreviates ? fitting + 1 : is_figure(s.before) ? possible : -1;
  }
  if (is_in(U"²³", s.c)) return s.before == 'm' && !is_small(s.far_before) ? fitting + 1 : 0;
  if (is_in(U"°µ", s.c)) return is_figure(s.before) || is_in(U" Nn", s.before) ? fitting : 0;
  if (is_in(U"€£¥¢§©•±×½¼", s.c)) return is_letter(s.before) || is_letter(s.after) ? 0 : fitting;
  return is_letter(s.before) || is_letter(s.after) ? -2 : 0;
}

struct Reading {
  const char* name;
  std::u32string characters;  ///< Those of the upper half, in the text's order.
  int score = 0;
  std::size_t misfits = 0;
};

/// Nothing if this system lacks the converter.
std::optional<Reading> read_as(const char* name, std::string_view text) {
  constexpr std::size_t enough = 20000;
  if (!is_known_charset(name)) return std::nullopt;
  std::string codes;
  for (int code = 0; code < 256; ++code) codes += static_cast<char>(code);
  const std::u32string table = Charset(name).decode(codes);
  const auto at = [&](std::size_t index) {
    return index < text.size() ? table.at(static_cast<unsigned char>(text[index])) : U'\n';
  };

  Reading reading{name};
  for (std::size_t i = 0; i < text.size() && reading.characters.size() < enough; ++i) {
    if (static_cast<unsigned char>(text[i]) < 0x80) continue;
    const Setting setting{at(i - 2), at(i - 1), at(i), at(i + 1), at(i + 2)};
    const int score = is_letter(setting.c)    ? letter_score(setting)
                      : is_drawing(setting.c) ? drawing_score(setting)
                                              : sign_score(setting);
    reading.characters += setting.c;
    reading.score += score;
    if (score <= 0) ++reading.misfits;
  }
  return reading;
}

}  // namespace

CodePageGuess guess_code_page(std::string_view text) {
  constexpr const char* usual = "windows-1252";
  std::vector<Reading> readings;
  for (const char* name : {usual, "cp437", "cp850"}) {
    if (auto reading = read_as(name, text)) readings.push_back(std::move(*reading));
  }
  if (readings.empty()) return {usual, true};
  const Reading& best = *std::max_element(
      readings.begin(), readings.end(),
      [](const Reading& one, const Reading& other) { return one.score < other.score; });

  const auto is_rival = [&](const Reading& other) {
    int differences = 0;
    for (std::size_t i = 0; i < best.characters.size(); ++i) {
      if (best.characters[i] != other.characters[i]) ++differences;
    }
    return best.score - other.score < std::min(2 * differences, 1 + differences);
  };
  // A frame says nothing of the letters in it: CP852 and CP866 have the same frames.
  const auto words = static_cast<std::size_t>(std::count_if(
      best.characters.begin(), best.characters.end(), [](char32_t c) { return !is_drawing(c); }));
  return {best.name,
          best.misfits * 10 > words || std::any_of(readings.begin(), readings.end(), is_rival)};
}

}  // namespace ribbon::document

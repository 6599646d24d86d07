// Each byte of the upper half is read in each code page, and scored by how well that character
// would sit between its neighbours: letters in words, lines joined to lines, signs beside figures.
// A word's letters must also belong to one language, and stand where that language has them.

#include "document/code_page.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "core/charset.h"

namespace ribbon::document {
namespace {

constexpr int fitting = 3;
constexpr int possible = 1;
constexpr int unfitting = -3;

bool is_in(std::u32string_view set, char32_t c) { return set.find(c) != std::u32string_view::npos; }
bool is_figure(char32_t c) { return c >= '0' && c <= '9'; }

constexpr std::u32string_view other_smalls = U"œšžıÿąćęłńśźżčďěňřťůľĺŕőűăşţđ";
constexpr std::u32string_view other_capitals = U"ŒŠŽIŸĄĆĘŁŃŚŹŻČĎĚŇŘŤŮĽĹŔŐŰĂŞŢĐ";
static_assert(other_smalls.size() == other_capitals.size());

bool is_small(char32_t c) {
  return (c >= 'a' && c <= 'z') || (c >= 0xDF && c <= 0xFF && c != 0xF7) || is_in(other_smalls, c);
}
bool is_capital(char32_t c) {
  return (c >= 'A' && c <= 'Z') || (c >= 0xC0 && c <= 0xDE && c != 0xD7) ||
         is_in(other_capitals, c);
}
bool is_letter(char32_t c) { return is_small(c) || is_capital(c); }
char32_t as_small(char32_t c) {
  if (!is_capital(c)) return c;
  return c <= 0xDE ? c + 0x20 : other_smalls[other_capitals.find(c)];
}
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

/// The letters beyond ASCII of the languages that these code pages serve.
constexpr std::array<std::u32string_view, 17> alphabets{U"äöüßé",
                                                        U"àâæçéèêëîïôœùûüÿ",
                                                        U"áéíñóúü",
                                                        U"áàâãçéêíóôõúü",
                                                        U"àèéìòù",
                                                        U"àçèéíïòóúü",
                                                        U"æøåé",
                                                        U"åäöéšž",
                                                        U"áéèëíïóöúü",
                                                        U"áæðéíóöúýþø",
                                                        U"õäöüšž",
                                                        U"ąćęłńóśźż",
                                                        U"áčďéěíňóřšťúůýž",
                                                        U"áäčďéíĺľňóôŕšťúýž",
                                                        U"áéíóöőúüű",
                                                        U"ăâîşţ",
                                                        U"čćđšž"};

/// Whether the small letter stands where its languages never have it.
bool is_misplaced(char32_t before, char32_t c, char32_t after) {
  const auto is_vowel = [](char32_t each) {
    return is_in(U"aeiouyáàâãäåéèêëíìîïóòôõöøúùûüýąęěůőűă", each);
  };
  if (is_in(U"ńśćź", c) && is_vowel(after)) return c != U'ć' || !is_vowel(before);
  if (is_in(U"ąęěůń", c) && !is_letter(before)) return true;
  if (is_in(U"ěů", c)) return is_vowel(before) || is_vowel(after);
  if (is_in(U"ąę", c)) return is_vowel(after) || (is_vowel(before) && !is_in(U"io", before));
  if (is_in(U"ŕĺ", c)) return is_vowel(before) || is_vowel(after) || !is_letter(after);
  if (is_in(U"őű", c)) return is_vowel(before);
  if (c == U'ñ') return !is_vowel(after);
  if (c == U'ã') return is_letter(after) && !is_in(U"oeszim", after);
  if (c == U'õ') return after != 'e' && !is_in(U"lnpstvhkjmr", before);
  if (c == U'ç') return is_letter(after) && !is_vowel(after);
  if (is_in(U"ìòù", c)) return is_letter(after);
  if (c == U'ø') return after == U'í' || (is_in(U"eiao", after) && is_in(U"ptdbv", before));
  if (c == U'è')
    return is_vowel(after) || is_in(U"aeo", before) ||
           (!is_letter(before) && after != 's' && is_letter(after));
  if (c == U'æ') return is_vowel(before) || (!is_letter(after) && is_in(U"sś", before));
  if (c == U'œ') return !is_in(U"uit", after) || is_vowel(before);
  return false;
}

int letter_score(const Setting& s) {
  if (!is_letter(s.before) && !is_letter(s.after)) {
    return is_in(U"àèéåÀÈÉ", s.c) && !is_figure(s.before) && !is_figure(s.after) ? 2 : -1;
  }
  const auto accented = [](char32_t c) { return c >= 0x80 && is_letter(c); };
  // Only Central European words have three such letters in a row.
  if (accented(s.before) && accented(s.after) && std::max({s.before, s.c, s.after}) <= 0xFF)
    return -1;
  if (s.c == U'ß') return is_in(U"aeiouäöüAEIOUÄÖÜ", s.before) ? fitting : unfitting;
  if (is_capital(s.c) && is_small(s.before)) return unfitting;
  if (is_small(s.c) &&
      (is_capital(s.after) || (is_capital(s.before) && is_capital(s.far_before)))) {
    return -1;
  }
  if (is_misplaced(as_small(s.before), as_small(s.c), as_small(s.after))) return -1;
  if (is_in(U"ðþÿıÐÞŸ", s.c) || (s.c == U'á' && is_in(U"aeoäöü", s.before))) return 0;
  const std::u32string pair{as_small(s.c), as_small(s.after)};
  if (pair == U"ão" || pair == U"õe") return fitting + 2;
  if (is_in(U"ëïËÏ", s.c) && is_in(U"aeiouAEIOU", s.before)) return fitting;
  if (is_in(U"ýšžÝŠŽŕĺŔĹ", s.c)) return 2;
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

/// How many of the letters are outside the alphabet that has the most of them.
int foreign_letters(std::u32string_view letters) {
  std::ptrdiff_t fewest = std::ssize(letters);
  for (const std::u32string_view alphabet : alphabets) {
    fewest = std::min(
        fewest, std::ranges::count_if(letters, [&](char32_t c) { return !is_in(alphabet, c); }));
  }
  return static_cast<int>(fewest);
}

struct Reading {
  const char* name;
  std::u32string characters;  ///< Those of the upper half, in the text's order.
  int score = 0;
  std::size_t misfits = 0;
  bool is_usual = true;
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
  std::u32string word;  // Its letters of the upper half. Likewise the next.
  std::u32string letters;
  for (std::size_t i = 0; i <= text.size() && reading.characters.size() < enough; ++i) {
    if (!word.empty() && !is_letter(at(i))) {
      const int foreign = foreign_letters(word);
      reading.score += unfitting * foreign;
      reading.misfits += foreign;
      letters += std::exchange(word, {});
    }
    if (i == text.size() || static_cast<unsigned char>(text[i]) < 0x80) continue;
    if (is_letter(at(i))) word += as_small(at(i));
    const Setting setting{at(i - 2), at(i - 1), at(i), at(i + 1), at(i + 2)};
    const int score = is_letter(setting.c)    ? letter_score(setting)
                      : is_drawing(setting.c) ? drawing_score(setting)
                                              : sign_score(setting);
    reading.characters += setting.c;
    reading.score += score;
    if (score <= 0) ++reading.misfits;
  }
  // A text may name people from anywhere, so this only tips the balance.
  reading.score -= foreign_letters(letters) / 2;
  return reading;
}

}  // namespace

CodePageGuess guess_code_page(std::string_view text) {
  constexpr const char* usual = "windows-1252";
  std::vector<Reading> readings;
  for (const char* name : {usual, "cp437", "cp850"}) {
    if (auto reading = read_as(name, text)) readings.push_back(std::move(*reading));
  }
  // These must fit better, not just as well.
  for (const char* name : {"windows-1250", "cp852", "cp860"}) {
    if (auto reading = read_as(name, text)) {
      reading->is_usual = false;
      readings.push_back(std::move(*reading));
    }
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
    if (best.is_usual && !other.is_usual) return false;
    return best.score - other.score < std::min(2 * differences, 1 + differences);
  };
  // A frame says nothing of the letters in it: CP852 and CP866 have the same frames.
  const auto words = static_cast<std::size_t>(std::count_if(
      best.characters.begin(), best.characters.end(), [](char32_t c) { return !is_drawing(c); }));
  return {best.name,
          best.misfits * 10 > words || std::any_of(readings.begin(), readings.end(), is_rival)};
}

}  // namespace ribbon::document

#pragma once

#include <array>
#include <optional>
#include <string>
#include <unordered_map>

#include "core/ticket.h"
#include "drivers/compuprint/models.h"

namespace ribbon::compuprint {

/// The twelve codes that a national set gives other glyphs.
constexpr std::u32string_view national_codes = U"#$@[\\]^`{|}~";

struct NationalSet {
  const char* keyword;
  const char* label;
  std::u32string_view glyphs;
};

/// In the order of ESC R's numbers.
inline constexpr std::array national_sets{
    NationalSet{"usa", "USA", national_codes},
    NationalSet{"france", "France", U"#$à°ç§^`éùè¨"},
    NationalSet{"germany", "Germany", U"#$§ÄÖÜ^`äöüß"},
    NationalSet{"uk", "United Kingdom", U"£$@[\\]^`{|}~"},
    NationalSet{"denmark-1", "Denmark I", U"#$@ÆØÅ^`æøå~"},
    NationalSet{"sweden", "Sweden", U"#¤ÉÄÖÅÜéäöåü"},
    NationalSet{"italy", "Italy", U"#$@°\\é^ùàòèì"},
    NationalSet{"spain-1", "Spain I", U"₧$@¡Ñ¿^`¨ñ}~"},
    NationalSet{"japan", "Japan", U"#$@[¥]^`{|}~"},
    NationalSet{"norway", "Norway", U"#¤ÉÆØÅÜéæøåü"},
    NationalSet{"denmark-2", "Denmark II", U"#$ÉÆØÅÜéæøåü"},
    NationalSet{"spain-2", "Spain II", U"#$á¡Ñ¿é`íñóú"},
    NationalSet{"latin-america", "Latin America", U"#$á¡Ñ¿éüíñóú"},
    NationalSet{"korea", "Korea", U"#$@[₩]^`{|}~"},
};

/// How to print one character.
struct Glyph {
  std::uint8_t code = '?';
  std::optional<int> national_set;  ///< The set that must be selected, if it matters.
};

/// The characters that a printer can be sent under one ticket. None has a control code.
class Repertoire {
 public:
  Repertoire(CommandSet set, const Ticket& ticket);

  [[nodiscard]] bool has(char32_t character) const { return glyphs_.contains(character); }
  /// A question mark for one that it lacks.
  [[nodiscard]] Glyph glyph(char32_t character) const;
  /// The nearest spelling of a character that it lacks: "EUR" for the euro sign, "?" at worst.
  [[nodiscard]] std::u32string transliterate(char32_t character) const;

 private:
  void add_national_set(int number);

  std::unordered_map<char32_t, Glyph> glyphs_;
};

}  // namespace ribbon::compuprint

#include "drivers/compuprint/transliterator.h"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>

#include "drivers/compuprint/glyphs.h"

namespace ribbon::compuprint {
namespace {

std::string as_utf8(std::u32string_view text) {
  std::string result;
  for (const char32_t character : text) {
    std::array<utf8proc_uint8_t, 4> bytes{};
    const auto size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(character), bytes.data());
    result.append(bytes.begin(), bytes.begin() + size);
  }
  return result;
}

bool reads_from_the_right(char32_t character) {
  const int direction = utf8proc_get_property(static_cast<utf8proc_int32_t>(character))->bidi_class;
  return direction == UTF8PROC_BIDI_CLASS_R || direction == UTF8PROC_BIDI_CLASS_AL;
}

}  // namespace

bool is_full_width(char32_t character) {
  return utf8proc_charwidth(static_cast<utf8proc_int32_t>(character)) == 2;
}

std::u32string composed(std::u32string_view text) {
  std::vector<utf8proc_int32_t> points;
  points.reserve(text.size());
  for (const char32_t character : text) {
    const auto point = static_cast<utf8proc_int32_t>(character);
    points.push_back(utf8proc_codepoint_valid(point) ? point : 0xFFFD);
  }
  const auto size =
      utf8proc_normalize_utf32(points.data(), static_cast<utf8proc_ssize_t>(points.size()),
                               static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_STABLE));
  return {points.begin(), points.begin() + size};
}

std::u32string Transliterator::transliterate(char32_t character) {
  if (repertoire_.has(character) || drawn_.contains(character)) return {character};
  switch (utf8proc_category(static_cast<utf8proc_int32_t>(character))) {
    case UTF8PROC_CATEGORY_ZS:
      return U" ";
    case UTF8PROC_CATEGORY_CF:  // Joiners, direction marks and soft hyphens are invisible anyway.
      return {};
    case UTF8PROC_CATEGORY_MN:
    case UTF8PROC_CATEGORY_ME:
      dropped_marks_ = true;
      return {};
    default:
      if (draws_missing_ && character != 0xFFFD && !replaced_.contains(character) &&
          some_font_has(character)) {
        drawn_.insert(character);
        return {character};
      }
      const auto [entry, is_new] = replaced_.try_emplace(character);
      if (is_new) entry->second = repertoire_.transliterate(character);
      return entry->second;
  }
}

void Transliterator::explain(std::vector<std::string>& notes) const {
  constexpr std::size_t most_named = 6;
  if (!replaced_.empty()) {
    std::string note = "Replaced what the printer lacks";
    std::size_t named = 0;
    for (const auto& [character, spelling] : replaced_) {
      if (named == most_named) break;
      note += fmt::format("{} {} as {}", named++ == 0 ? ":" : ",", as_utf8({&character, 1}),
                          as_utf8(spelling));
    }
    if (replaced_.size() > named) note += fmt::format(" and {} more", replaced_.size() - named);
    notes.push_back(note + ".");
  }
  if (std::ranges::any_of(drawn_, reads_from_the_right)) {
    notes.emplace_back("Printed Hebrew or Arabic letters from left to right: send a PDF instead.");
  }
  if (dropped_marks_) notes.emplace_back("Left out accents that the printer lacks.");
}

}  // namespace ribbon::compuprint

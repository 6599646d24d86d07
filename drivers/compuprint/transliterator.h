#pragma once

#include <map>
#include <set>
#include <vector>

#include "drivers/compuprint/characters.h"

namespace ribbon::compuprint {

/// Joins letters and their combining marks, as macOS and some editors store them apart.
std::u32string composed(std::u32string_view text);

/// Whether the character takes two columns, as Chinese ones do.
bool is_full_width(char32_t character);

/// Respells the characters that can be neither printed nor drawn, and keeps account of what it
/// changed.
class Transliterator {
 public:
  Transliterator(const Repertoire& repertoire, bool draws_missing)
      : repertoire_(repertoire), draws_missing_(draws_missing) {}

  /// Empty for one that is left out.
  std::u32string transliterate(char32_t character);
  void explain(std::vector<std::string>& notes) const;

 private:
  const Repertoire& repertoire_;
  bool draws_missing_;
  std::set<char32_t> drawn_;
  std::map<char32_t, std::u32string> replaced_;
  bool dropped_marks_ = false;
};

}  // namespace ribbon::compuprint

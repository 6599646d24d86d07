#pragma once

#include <map>
#include <vector>

#include "drivers/compuprint/characters.h"

namespace ribbon::compuprint {

/// Joins letters and their combining marks, as macOS and some editors store them apart.
std::u32string composed(std::u32string_view text);

/// Respells characters in the printer's, and keeps account of what it changed.
class Transliterator {
 public:
  explicit Transliterator(const Repertoire& repertoire) : repertoire_(repertoire) {}

  /// Empty for one that is left out.
  std::u32string transliterate(char32_t character);
  void explain(std::vector<std::string>& notes) const;

 private:
  const Repertoire& repertoire_;
  std::map<char32_t, std::u32string> replaced_;
  bool dropped_marks_ = false;
};

}  // namespace ribbon::compuprint

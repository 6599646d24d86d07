#pragma once

#include <map>
#include <memory>

#include "simulators/compuprint/paper.h"

namespace ribbon::simulators::compuprint {

/// A stand-in for the printer's glyphs, which are not published: DejaVu Sans Mono, as dots.
class Font {
 public:
  Font();
  ~Font();

  /// The dots of a character in a cell of `width`, on the 24 pins. Throws Error if the font is not
  /// installed.
  const std::vector<Dot>& dots(char32_t character, int width, bool letter_quality);

 private:
  struct Face;
  std::unique_ptr<Face> face_;
  std::map<std::tuple<char32_t, int, bool>, std::vector<Dot>> drawn_;
};

}  // namespace ribbon::simulators::compuprint

#pragma once

#include <span>
#include <vector>

#include "core/page.h"
#include "drivers/compuprint/text_style.h"

namespace ribbon::compuprint {

/// A character in its place on a line.
struct Cell {
  int x = 0;
  char32_t character = ' ';
  TextStyle text_style;

  [[nodiscard]] int end() const { return x + text_style.advance(); }
  [[nodiscard]] bool is_blank() const { return character == ' ' && !text_style.underline; }
};

/// Sorts cells that were struck in any order. A character struck twice becomes bold, and one struck
/// with an underscore underlined; other pairs stay on top of each other.
std::vector<Cell> resolve_overstrikes(std::vector<Cell> cells);

/// Adds sorted cells to a page, `shift` to the left, in as few passes of the head as they allow.
void append_runs(TextPage& page, std::span<const Cell> cells, int shift, int y);

}  // namespace ribbon::compuprint

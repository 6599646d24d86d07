#pragma once

#include <array>

#include "simulators/compuprint/mechanism.h"

namespace ribbon::simulators::compuprint {

/// How characters look, in any command set.
struct TextStyle {
  enum class Script { normal, super, sub };

  int cpi = 10;
  bool letter_quality = false;
  bool condensed = false;
  bool proportional = false;
  int gap = 0;  ///< After each character, in 1/180 in for letter quality and 1/120 in for draft.
  bool wide = false;
  bool wide_for_line = false;
  bool tall = false;
  bool bold = false;
  bool double_strike = false;
  bool italic = false;
  bool outline = false;
  bool shadow = false;
  Script script = Script::normal;
  /// Under, through and over: 0 for none, 1 single, 2 double, and 4 more for dashed.
  std::array<int, 3> scores{};

  /// The pitch before double width. Proportional widths are unknown, and taken as 10 cpi.
  [[nodiscard]] int cell() const;
  /// The unit of the gap, and of relative moves.
  [[nodiscard]] int fine_step() const { return across_per_inch / (letter_quality ? 180 : 120); }
  [[nodiscard]] int stretch() const { return wide || wide_for_line ? 2 : 1; }
  [[nodiscard]] int advance() const { return (cell() + gap * fine_step()) * stretch(); }

  /// Adds a glyph, with every effect, to the pending line.
  void strike(Mechanism& mechanism, int x, const std::vector<Dot>& glyph) const;
};

}  // namespace ribbon::simulators::compuprint

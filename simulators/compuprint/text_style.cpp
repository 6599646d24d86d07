#include "simulators/compuprint/text_style.h"

#include <set>

namespace ribbon::simulators::compuprint {
namespace {

constexpr int baseline = 20 * down_per_inch / 180;

/// The dots that border on the glyph's own.
std::vector<Dot> outline_of(const std::vector<Dot>& glyph) {
  std::set<std::pair<int, int>> border;
  for (const Dot& dot : glyph) {
    for (const Dot step : {Dot{-6, 0}, Dot{6, 0}, Dot{0, -2}, Dot{0, 2}}) {
      border.emplace(dot.x + step.x, dot.y + step.y);
    }
  }
  for (const Dot& dot : glyph) border.erase({dot.x, dot.y});
  std::vector<Dot> outline;
  outline.reserve(border.size());
  for (const auto& [x, y] : border) outline.push_back({x, y});
  return outline;
}

}  // namespace

int TextStyle::cell() const {
  if (proportional) return across_per_inch / 10;
  if (condensed && cpi != 15) return cpi == 10 ? across_per_inch * 7 / 120 : across_per_inch / 20;
  return across_per_inch / cpi;
}

void TextStyle::strike(Mechanism& mechanism, int x, const std::vector<Dot>& glyph) const {
  // 480 characters a second is the advertised draft speed. Letter quality is usually a quarter.
  const int speed = letter_quality ? 12 : 48;
  const auto fire = [&](int right, int down) { mechanism.strike({x + right, down}, speed); };

  for (Dot dot : outline ? outline_of(glyph) : glyph) {
    if (script != Script::normal) dot.y = dot.y * 2 / 3 + (script == Script::sub ? 16 : 0);
    if (italic) dot.x += (baseline - dot.y) / 3;
    if (tall) dot.y = 2 * dot.y - baseline;
    dot.x *= stretch();
    fire(dot.x, dot.y);
    if (bold || stretch() > 1) fire(dot.x + 4, dot.y);
    if (tall) fire(dot.x, dot.y + 2);
    if (double_strike) fire(dot.x, dot.y + 1);
    if (shadow) fire(dot.x + 6, dot.y + 3);
  }

  constexpr std::array score_heights{46, 26, 0};
  for (std::size_t place = 0; place < scores.size(); ++place) {
    const bool dashed = (scores[place] & 4) != 0;
    for (int line = 0; line < (scores[place] & 3); ++line) {
      for (int right = 0; right < advance() * (dashed ? 2 : 3) / 3; right += 4) {
        fire(right, score_heights[place] + (place == 0 ? -4 : 4) * line);
      }
    }
  }
}

}  // namespace ribbon::simulators::compuprint

#include "imaging/dither.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

namespace ribbon::imaging {
namespace {

constexpr std::uint8_t dot_ink = 0;
constexpr std::uint8_t bare_paper = 255;

/// Floyd-Steinberg error diffusion, to and fro.
class Diffuser {
 public:
  explicit Diffuser(int width) : width_(width), here_(width + 2), below_(width + 2) {}

  /// The column to visit at each step of this row.
  [[nodiscard]] int column(int step) const { return direction_ > 0 ? step : width_ - 1 - step; }

  /// Whether to print a dot where the share `density` of all pixels should have one.
  bool fires(int x, float density) {
    const int at = x + 1;
    const float wanted = density + here_[at];
    const bool fire = wanted >= 0.5F;
    const float error = (fire ? wanted - 1 : wanted) / 16;
    here_[at + direction_] += 7 * error;
    below_[at - direction_] += 3 * error;
    below_[at] += 5 * error;
    below_[at + direction_] += error;
    return fire;
  }

  void next_row() {
    here_.swap(below_);
    std::fill(below_.begin(), below_.end(), 0.0F);
    direction_ = -direction_;
  }

 private:
  int width_;
  int direction_ = 1;
  std::vector<float> here_, below_;
};

/// The share of the paper that ink covers at a density, found by drawing a patch of it enlarged.
float ink_coverage(float density, Resolution resolution, Length dot) {
  constexpr int fine_dpi = 1440;
  constexpr int patch = 48;
  constexpr int lead_in = 32;  // Diffusion takes some rows to settle.
  const int width = patch * fine_dpi / resolution.x;
  const int height = patch * fine_dpi / resolution.y;
  const int diameter = dot.dots(fine_dpi);

  // The patch wraps round, so that it has no edges to distort the count.
  Bytes inked(static_cast<std::size_t>(width) * height);
  const auto stamp = [&](int left, int top) {
    for (int y = 0; y < diameter; ++y) {
      const int from_centre = 2 * y + 1 - diameter;
      const auto chord =
          static_cast<int>(std::lround(std::sqrt(diameter * diameter - from_centre * from_centre)));
      for (int x = 0; x < chord; ++x) {
        inked[(top + y) % height * width + (left + (diameter - chord) / 2 + x) % width] = 1;
      }
    }
  };
  Diffuser diffuser(patch);
  for (int y = -lead_in; y < patch; ++y, diffuser.next_row()) {
    for (int step = 0; step < patch; ++step) {
      const int x = diffuser.column(step);
      if (diffuser.fires(x, density) && y >= 0) stamp(x * width / patch, y * height / patch);
    }
  }
  return static_cast<float>(std::count(inked.begin(), inked.end(), 1)) /
         static_cast<float>(inked.size());
}

/// For each gray, the density of dots that leaves that much of the paper white.
using DensityCurve = std::array<float, 256>;

DensityCurve density_curve(Resolution resolution, Length dot) {
  constexpr int tone_steps = 12;
  DensityCurve curve{};
  curve.fill(1);
  int gray = bare_paper;
  float last_density = 0;
  float last_coverage = 0;
  for (int step = 1; step <= tone_steps && gray > 0; ++step) {
    // Coverage rises fastest at first, so the steps start small.
    const float density = static_cast<float>(step * step) / (tone_steps * tone_steps);
    const float coverage = ink_coverage(density, resolution, dot);
    if (coverage <= last_coverage) continue;
    for (; gray > 0; --gray) {
      const float wanted = 1 - static_cast<float>(gray) / bare_paper;
      if (wanted > coverage) break;
      curve[gray] =
          std::lerp(last_density, density, (wanted - last_coverage) / (coverage - last_coverage));
    }
    last_density = density;
    last_coverage = coverage;
  }
  return curve;
}

/// Whether a pixel on an edge or a thin line prints. Nothing for a pixel in a smooth tone.
std::optional<bool> line_art_dot(const Image& gray, int x, int y) {
  constexpr int edge_contrast = 112;
  constexpr int paper_level = 248;
  constexpr int faintest_rule = 224;
  const auto at = [&](int right, int down) -> int {
    return gray.row(
        0, std::clamp(y + down, 0, gray.height() - 1))[std::clamp(x + right, 0, gray.width() - 1)];
  };
  const int value = at(0, 0);
  int darkest = value;
  int lightest = value;
  for (int down = -1; down <= 1; ++down) {
    for (int right = -1; right <= 1; ++right) {
      darkest = std::min(darkest, at(right, down));
      lightest = std::max(lightest, at(right, down));
    }
  }
  // The cut lies on the dark side of half way, because each dot spreads into its neighbours. Being
  // relative to the darkest pixel near by, it never erases a stroke.
  if (lightest - darkest >= edge_contrast) return (value - darkest) * 5 <= (lightest - darkest) * 2;
  if (lightest < paper_level || darkest > faintest_rule) return std::nullopt;

  // A hairline or a pale rule has paper on both sides. Diffusion would leave a few stray dots.
  for (const auto& [right, down] : {std::pair{0, 1}, std::pair{1, 0}}) {
    const int before = at(-right, -down);
    const int after = at(right, down);
    if (std::max(before, at(-2 * right, -2 * down)) >= paper_level &&
        std::max(after, at(2 * right, 2 * down)) >= paper_level) {
      return value <= faintest_rule && value <= before && value < after;
    }
  }
  return std::nullopt;
}

/// Takes the outermost dot off each side of a stroke, along `count` pixels that lie `stride` apart.
void slim_strokes(std::span<std::uint8_t> dots, ByteView gray, int count, std::size_t stride) {
  constexpr int light_ground = 128;
  for (int first = 0; first < count; ++first) {
    if (dots[first * stride] != dot_ink) continue;
    int last = first;
    while (last + 1 < count && dots[(last + 1) * stride] == dot_ink) ++last;
    if (last - first >= 2) {
      if (first > 0 && gray[(first - 1) * stride] >= light_ground)
        dots[first * stride] = bare_paper;
      if (last + 1 < count && gray[(last + 1) * stride] >= light_ground) {
        dots[last * stride] = bare_paper;
      }
    }
    first = last;
  }
}

}  // namespace

Image dither(const Image& gray, Resolution resolution, Length dot, Halftone style) {
  Image dots(gray.size(), 1, bare_paper);
  Diffuser diffuser(gray.width());
  std::optional<DensityCurve> curve;

  const auto prints = [&](int x, int y, std::uint8_t value) {
    if (value == dot_ink || style == Halftone::threshold) return value < 128;
    if (style == Halftone::mixed) {
      if (const auto sharp = line_art_dot(gray, x, y)) return *sharp;
    }
    if (!curve) curve = density_curve(resolution, dot);
    return diffuser.fires(x, (*curve)[value]);
  };
  for (int y = 0; y < gray.height(); ++y, diffuser.next_row()) {
    const ByteView source = gray.row(0, y);
    const auto target = dots.row(0, y);
    for (int step = 0; step < gray.width(); ++step) {
      const int x = diffuser.column(step);
      if (source[x] != bare_paper && prints(x, y, source[x])) target[x] = dot_ink;
    }
  }
  return dots;
}

void allow_for_spread(Image& dots, const Image& gray, Resolution resolution, Length dot) {
  for (int y = 0; dot.dots(resolution.x) >= 3 && y < dots.height(); ++y) {
    slim_strokes(dots.row(0, y), gray.row(0, y), dots.width(), 1);
  }
  for (int x = 0; dot.dots(resolution.y) >= 3 && x < dots.width(); ++x) {
    slim_strokes(dots.plane(0).subspan(x), gray.plane(0).subspan(x), dots.height(), dots.width());
  }
}

}  // namespace ribbon::imaging

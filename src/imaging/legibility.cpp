#include "imaging/legibility.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace ribbon::imaging {
namespace {

constexpr int white_level = 255;

using LevelCounts = std::array<std::size_t, 256>;

/// Of the smallest rectangle that holds all that is not white.
LevelCounts count_levels(const Image& gray) {
  LevelCounts counts{};
  int left = gray.width();
  int right = 0;
  int top = gray.height();
  int bottom = 0;
  for (int y = 0; y < gray.height(); ++y) {
    const ByteView row = gray.row(0, y);
    for (int x = 0; x < gray.width(); ++x) {
      if (row[x] == white_level) continue;
      ++counts[row[x]];
      left = std::min(left, x);
      right = std::max(right, x + 1);
      top = std::min(top, y);
      bottom = y + 1;
    }
  }
  const auto area = static_cast<std::size_t>(std::max(0, right - left)) * std::max(0, bottom - top);
  counts[white_level] = area - std::accumulate(counts.begin(), counts.end(), std::size_t{0});
  return counts;
}

/// Tells the even grounds of a page from the figures on them, and redraws the thin figures.
class StrokeFinder {
 public:
  // No stem of bold type up to about 20 points holds a square of 1/22 in.
  StrokeFinder(Image& gray, Resolution dpi)
      : pixels_(gray.plane(0)),
        width_(gray.width()),
        height_(gray.height()),
        square_{dpi.x / 22, dpi.y / 22},
        halo_{dpi.x / 18, dpi.y / 45},
        widens_(dpi.x < 360),
        kinds_(pixels_.size(), Kind::unseen) {}

  void redraw() {
    find_grounds();
    std::vector<Figure> thin;
    for (int at = 0; at < width_ * height_; ++at) {
      if (kinds_[at] != Kind::unseen) continue;
      Figure figure = figure_at(at);
      if (figure.ground >= 0 && is_thin(figure)) thin.push_back(std::move(figure));
    }
    for (const Figure& figure : thin) figure.ground == 0 ? widen(figure) : blacken(figure);
  }

 private:
  enum class Kind : std::uint8_t { unseen, ground, figure };
  struct Figure {
    std::vector<int> pixels;
    int ground = -1;  ///< The lightest that it touches.
  };

  template <typename Visit>
  void around(int at, PixelSize reach, const Visit& visit) const {
    const int x = at % width_;
    const int y = at / width_;
    const int left = std::max(0, x - reach.width);
    const int right = std::min(width_ - 1, x + reach.width);
    for (int row = std::max(0, y - reach.height); row <= std::min(height_ - 1, y + reach.height);
         ++row) {
      for (int column = left; column <= right; ++column) visit(row * width_ + column);
    }
  }

  /// A ground is all that is joined, at one level, to a square of that level.
  void find_grounds() {
    std::vector<int> rows_alike(width_);
    for (int y = 0; y < height_; ++y) {
      for (int x = 0, run = 0, at = y * width_; x < width_; ++x, ++at) {
        run = x > 0 && pixels_[at] == pixels_[at - 1] ? run + 1 : 1;
        const bool continues = y > 0 && pixels_[at] == pixels_[at - width_];
        rows_alike[x] = run < square_.width ? 0 : continues ? rows_alike[x] + 1 : 1;
        if (rows_alike[x] >= square_.height && kinds_[at] == Kind::unseen) fill_ground(at);
      }
    }
  }

  void fill_ground(int seed) {
    const auto joins = [&, level = pixels_[seed]](int at) {
      return pixels_[at] == level && kinds_[at] == Kind::unseen;
    };
    for (std::vector<int> seeds{seed}; !seeds.empty();) {
      int first = seeds.back();
      seeds.pop_back();
      if (!joins(first)) continue;
      const int row = first - first % width_;
      int end = first;
      while (first > row && joins(first - 1)) --first;
      while (end < row + width_ && joins(end)) ++end;
      std::fill(kinds_.begin() + first, kinds_.begin() + end, Kind::ground);
      for (const int step : {-width_, width_}) {
        if (row + step < 0 || row + step >= width_ * height_) continue;
        for (int at = first + step; at < end + step; ++at) {
          if (joins(at) && (at == first + step || !joins(at - 1))) seeds.push_back(at);
        }
      }
    }
  }

  Figure figure_at(int seed) {
    Figure figure{{seed}};
    kinds_[seed] = Kind::figure;
    for (std::size_t next = 0; next < figure.pixels.size(); ++next) {
      around(figure.pixels[next], {1, 1}, [&](int at) {
        if (kinds_[at] == Kind::ground) figure.ground = std::max<int>(figure.ground, pixels_[at]);
        if (kinds_[at] != Kind::unseen) return;
        kinds_[at] = Kind::figure;
        figure.pixels.push_back(at);
      });
    }
    return figure;
  }

  /// The ground, or a letter's hole in the same level, is never far from a stroke.
  [[nodiscard]] bool is_thin(const Figure& figure) const {
    return std::all_of(figure.pixels.begin(), figure.pixels.end(), [&](int at) {
      if (at % width_ % 2 != 0 || at / width_ % 2 != 0) return true;
      bool near = false;
      around(at, {square_.width / 2 + 1, square_.height / 2 + 1}, [&](int other) {
        near = near || pixels_[other] == figure.ground || kinds_[other] == Kind::ground;
      });
      return near;
    });
  }

  /// On black the dots around a light stroke spread into it, by about a pixel at 180 dpi.
  void widen(const Figure& figure) {
    std::vector<int> light;
    std::copy_if(figure.pixels.begin(), figure.pixels.end(), std::back_inserter(light),
                 [&](int at) { return pixels_[at] > white_level / 2; });
    for (const int at : light) {
      pixels_[at] = white_level;
      if (widens_ && at % width_ + 1 < width_) pixels_[at + 1] = white_level;
    }
  }

  void blacken(const Figure& figure) {
    // Anything fainter is a tint, or the noise of a picture.
    constexpr int least_contrast = 48;
    const auto contrast = [&](int at) {
      return kinds_[at] == Kind::ground ? 0 : std::abs(pixels_[at] - figure.ground);
    };
    std::vector<std::pair<int, int>> levels;
    for (const int at : figure.pixels) {
      int strongest = 0;
      around(at, {1, 1}, [&](int other) { strongest = std::max(strongest, contrast(other)); });
      // Soft edges keep their shape, for the cut that follows.
      if (strongest >= least_contrast) {
        levels.emplace_back(at, white_level - contrast(at) * white_level / strongest);
      }
    }
    if (figure.ground != white_level && !levels.empty()) {
      for (const int at : figure.pixels) {
        around(at, halo_, [&](int other) {
          if (pixels_[other] == figure.ground && (kinds_[other] == Kind::ground || other == at)) {
            pixels_[other] = white_level;
          }
        });
      }
    }
    for (const auto& [at, level] : levels) pixels_[at] = static_cast<std::uint8_t>(level);
  }

  std::span<std::uint8_t> pixels_;
  int width_;
  int height_;
  PixelSize square_;
  PixelSize halo_;  ///< Wider than a space, or what is left between two words would look like a 1.
  bool widens_;
  std::vector<Kind> kinds_;
};

}  // namespace

void whiten_paper(Image& gray) {
  constexpr int darkest_paper = 176;
  constexpr int grain = 32;
  constexpr int least_ink_contrast = 80;
  const LevelCounts counts = count_levels(gray);
  const auto count = [&](int first, int end) {
    return std::accumulate(counts.begin() + first, counts.begin() + end, std::size_t{0});
  };
  const auto paper = static_cast<int>(
      std::max_element(counts.begin() + darkest_paper, counts.end() - 1) - counts.begin());
  const std::size_t all = count(0, 256);
  // A shaded table has as much white as tint, and a pale picture has no ink.
  const bool mostly_paper = count(paper - grain, 256) * 10 >= all * 7 &&
                            count(paper - grain, white_level) * 10 >= all * (paper >= 244 ? 2 : 6);
  if (all == 0 || !mostly_paper || count(0, paper - least_ink_contrast) * 10000 < all) return;

  int white = paper - 4;
  while (white > paper - grain && counts[white] * 200 > counts[paper]) --white;
  std::array<std::uint8_t, 256> curve{};
  for (int level = 0; level < 256; ++level) {
    curve[level] =
        static_cast<std::uint8_t>(std::min(white_level, level * white_level / (white - 8)));
  }
  for (std::uint8_t& pixel : gray.plane(0)) pixel = curve[pixel];
}

void solidify_strokes(Image& gray, Resolution resolution) {
  StrokeFinder(gray, resolution).redraw();
}

}  // namespace ribbon::imaging

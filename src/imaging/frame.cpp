#include "imaging/frame.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "imaging/geometry.h"
#include "imaging/overlay.h"

namespace ribbon::imaging {
namespace {

PixelRect around(PixelRect a, PixelRect b) {
  const int x = std::min(a.x, b.x);
  const int y = std::min(a.y, b.y);
  return {x, y, std::max(right_of(a), right_of(b)) - x, std::max(bottom_of(a), bottom_of(b)) - y};
}

/// The connected parts of a frame through which a picture shows, gathered row by row.
class Openings {
 public:
  struct Opening {
    PixelRect bounds;
    std::int64_t clear_pixels = 0;  ///< Those that are more than half transparent.
    std::size_t part_of = 0;
  };

  void add_row(ByteView opacity, int y) {
    const auto shows_through = [](std::uint8_t sample) { return sample < 250; };
    std::vector<Stretch> row;
    auto above = row_above_.begin();
    for (auto end = opacity.begin();;) {
      const auto first = std::find_if(end, opacity.end(), shows_through);
      if (first == opacity.end()) break;
      end = std::find_if_not(first, opacity.end(), shows_through);
      const PixelRect area{static_cast<int>(first - opacity.begin()), y,
                           static_cast<int>(end - first), 1};
      const std::size_t index = all_.size();
      all_.push_back(
          {area, std::count_if(first, end, [](std::uint8_t each) { return each < 128; }), index});
      while (above != row_above_.end() && right_of(above->area) <= area.x) ++above;
      for (auto each = above; each != row_above_.end() && each->area.x < right_of(area); ++each)
        join(each->opening, index);
      row.push_back({area, index});
    }
    row_above_ = std::move(row);
  }

  /// Those that have joined another are left with no clear pixels.
  [[nodiscard]] const std::vector<Opening>& all() const { return all_; }

 private:
  struct Stretch {
    PixelRect area;
    std::size_t opening = 0;
  };

  std::size_t root_of(std::size_t index) {
    while (all_[index].part_of != index)
      index = all_[index].part_of = all_[all_[index].part_of].part_of;
    return index;
  }

  void join(std::size_t one, std::size_t other) {
    Opening& kept = all_[root_of(one)];
    Opening& joining = all_[root_of(other)];
    if (&kept == &joining) return;
    kept.bounds = around(kept.bounds, joining.bounds);
    kept.clear_pixels += joining.clear_pixels;
    joining.clear_pixels = 0;
    joining.part_of = kept.part_of;
  }

  std::vector<Opening> all_;
  std::vector<Stretch> row_above_;
};

/// For each row of the paper, the frame's row. A band of rows takes up the difference in height.
std::vector<int> rows_for_paper(const Frame& frame, int paper_height) {
  const int height = frame.artwork.height();
  const int gain = paper_height - height;
  int first = frame.window.y + frame.window.height / 4;
  int band = frame.window.height / 2;
  if (band + gain <= band / 3 || band == 0) {
    first = 0;
    band = height;
  }
  std::vector<int> rows(paper_height);
  for (int y = 0; y < paper_height; ++y) {
    const int into = std::clamp(y - first, 0, band + gain);
    rows[y] = y - into + static_cast<int>(std::int64_t{into} * band / (band + gain));
  }
  return rows;
}

}  // namespace

std::optional<PixelRect> find_window(const Image& artwork) {
  Openings openings;
  for (int y = 0; y < artwork.height(); ++y) openings.add_row(artwork.row(opacity_plane, y), y);
  const auto largest =
      std::ranges::max_element(openings.all(), {}, &Openings::Opening::clear_pixels);
  if (largest == openings.all().end() ||
      largest->clear_pixels * 25 < std::int64_t{artwork.width()} * artwork.height()) {
    return std::nullopt;
  }
  PixelRect window = largest->bounds;
  for (const Openings::Opening& opening : openings.all()) {
    if (opening.clear_pixels * 5 >= largest->clear_pixels) window = around(window, opening.bounds);
  }
  // The last, nearly opaque pixels of a soft edge must not have white paper behind them.
  return overlap(grown(window, 1, 1), all_of(artwork.size()));
}

PixelSize frame_scale(PixelSize stored, const Canvas& canvas) {
  if (stored == canvas.size) return stored;
  // Nobody sees this much distortion, which is that of 4x6 in on a postcard and some more.
  constexpr double slight = 0.03;
  const double height = 1.0 * canvas.paper.width * stored.height / stored.width;
  if (std::abs(height / canvas.paper.height - 1) <= slight) return size_of(canvas.paper);
  return {canvas.paper.width, std::max(1, static_cast<int>(std::lround(height)))};
}

Frame fit_frame(Frame scaled, const Canvas& canvas) {
  if (scaled.artwork.size() == canvas.size) return scaled;
  const PixelRect& paper = canvas.paper;
  const std::vector<int> rows = rows_for_paper(scaled, paper.height);
  const auto row_at = [&](int y) { return rows[std::clamp(y - paper.y, 0, paper.height - 1)]; };
  // With an offset, the paper may overhang the raster.
  const PixelRect shown = overlap(paper, all_of(canvas.size));
  Image artwork = Image::for_overwrite(canvas.size, artwork_channels);
  for (int c = 0; c < artwork_channels; ++c) {
    for (int y = 0; y < artwork.height(); ++y) {
      const ByteView from =
          scaled.artwork.row(c, row_at(y)).subspan(shown.x - paper.x, shown.width);
      const std::span<std::uint8_t> to = artwork.row(c, y);
      std::fill_n(to.begin(), shown.x, from.front());
      std::fill(std::copy(from.begin(), from.end(), to.begin() + shown.x), to.end(), from.back());
    }
  }

  const PixelRect& window = scaled.window;
  const int left = window.x == 0 ? 0 : paper.x + window.x;
  const int right =
      right_of(window) == paper.width ? canvas.size.width : paper.x + right_of(window);
  int top = 0;
  while (top < artwork.height() - 1 && row_at(top) < window.y) ++top;
  int bottom = artwork.height();
  while (bottom > top + 1 && row_at(bottom - 1) >= bottom_of(window)) --bottom;
  return {std::move(artwork),
          overlap({left, top, right - left, bottom - top}, all_of(canvas.size))};
}

Frame plain_frame(const Canvas& canvas, std::uint8_t gray, bool wide_foot) {
  const PixelRect& paper = canvas.paper;
  const PixelRect& safe = canvas.safe;
  const int short_side = std::min(paper.width, paper.height);
  const int unsafe = std::max({safe.x - paper.x, safe.y - paper.y, right_of(paper) - right_of(safe),
                               bottom_of(paper) - bottom_of(safe)});
  const int border = std::max(short_side / 20, std::min(unsafe, short_side / 12));
  PixelRect window = grown(paper, -border, -border);
  if (wide_foot)
    window.height = std::min(bottom_of(window), bottom_of(safe)) - short_side / 7 - window.y;
  window = overlap(window, all_of(canvas.size));

  Frame frame{Image(canvas.size, artwork_channels, gray), window};
  std::ranges::fill(frame.artwork.plane(opacity_plane), 255);
  fill(frame.artwork, window, 255);
  for (int y = window.y; y < bottom_of(window); ++y)
    std::fill_n(&frame.artwork.row(opacity_plane, y)[window.x], window.width, 0);
  return frame;
}

}  // namespace ribbon::imaging

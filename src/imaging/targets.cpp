#include "imaging/targets.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "imaging/placement.h"
#include "imaging/sketch.h"
#include "imaging/tiling.h"

namespace ribbon::imaging {
namespace {

constexpr Rgb black_ink{0, 0, 0};

/// One edge of the paper, in millimetres.
struct PaperEdge {
  std::string_view name;
  Point middle;
  Point inward;
  double raster_depth;  ///< How far in from this edge the raster starts. Negative if it overhangs.

  [[nodiscard]] Point at(double along, double depth) const {
    return {middle.x + inward.x * depth + std::abs(inward.y) * along,
            middle.y + inward.y * depth + std::abs(inward.x) * along};
  }
};

/// A staircase of bars, one for each half millimetre in from the edge. A stem joins each whole one
/// to its number, which stands far enough in to be read when the bar itself misses the paper.
void draw_ruler(Sketch& sketch, const PaperEdge& edge, double pen) {
  constexpr int marks = 7;
  constexpr double pitch = 4.4;
  const int first = std::max(-3, static_cast<int>(std::ceil(edge.raster_depth - 0.01)));
  const double numbers = first + marks + 2.5;
  for (int mark = 0; mark < marks; ++mark) {
    const int depth = first + mark;
    const double along = (mark - marks / 2.0 + 0.25) * pitch;
    sketch.line(edge.at(along - 1.2, depth), edge.at(along + 1.2, depth), pen, black_ink);
    sketch.line(edge.at(along + 1.7, depth + 0.5), edge.at(along + 2.7, depth + 0.5), pen,
                black_ink);
    sketch.line(edge.at(along, depth), edge.at(along, numbers - 2.2), pen, black_ink);
    sketch.label(std::to_string(depth), edge.at(along, numbers), 2.2, black_ink);
  }
  sketch.label(edge.name, edge.at(0, numbers + 4.5), 3.5, black_ink);
}

/// A line down the sheet, labelled with the millimetres that it should measure. Paper that is too
/// small to keep it clear of the rulers gets none.
void draw_scale_bar(Sketch& sketch, Point paper, double pen, const Adjustments& adjustments) {
  if (paper.x < 80) return;
  const int length = paper.y >= 115 ? 100 : 50;
  const double half = length * size_factor(adjustments) / 2;
  const Point middle{paper.x / 2 + 19, paper.y / 2};
  sketch.line({middle.x, middle.y - half}, {middle.x, middle.y + half}, pen, black_ink);
  for (const double end : {middle.y - half, middle.y + half})
    sketch.line({middle.x - 1.5, end}, {middle.x + 1.5, end}, pen, black_ink);
  sketch.label(std::to_string(length), {middle.x - 5, middle.y - 10}, 3, black_ink);
}

Rgb blend(Rgb from, Rgb to, double part) {
  for (std::size_t c = 0; c < from.size(); ++c) {
    from[c] += (to[c] - from[c]) * std::clamp(part, 0.0, 1.0);
  }
  return from;
}

void draw_landscape(Sketch& sketch, Point size) {
  const double horizon = 0.6 * size.y;
  sketch.shape(
      {}, size, [](Point) { return -1.0; },
      [&](Point p) { return blend({48, 112, 200}, {255, 222, 186}, p.y / horizon); });
  const Point sun{0.2 * size.x, 0.18 * size.y};
  sketch.line(sun, sun, 0.17, {255, 214, 74});

  struct Hill {
    double level, waves, phase;
    Rgb color;
  };
  for (const Hill& hill : {Hill{0.5, 9, 1, {128, 136, 184}}, Hill{0.58, 6, 4, {70, 128, 128}},
                           Hill{0.66, 4, 0.5, {92, 160, 72}}}) {
    const auto crest = [&](double x) {
      const double angle = hill.waves * x / size.x + hill.phase;
      return size.y * (hill.level + 0.035 * std::sin(angle) + 0.012 * std::sin(2.7 * angle));
    };
    sketch.shape(
        {0, (hill.level - 0.05) * size.y}, size, [&](Point p) { return crest(p.x) - p.y; },
        [&](Point p) { return blend(hill.color, {24, 72, 48}, 2 * (p.y / size.y - hill.level)); });
  }

  const Point balloon{0.7 * size.x, 0.24 * size.y};
  const Point basket{balloon.x, balloon.y + 0.15};
  for (const double side : {-1.0, 1.0}) {
    sketch.line({balloon.x + 0.07 * side, balloon.y + 0.05}, {basket.x + 0.014 * side, basket.y},
                0.004, {70, 50, 40});
  }
  sketch.box({basket.x - 0.018, basket.y}, {basket.x + 0.018, basket.y + 0.026}, {130, 84, 48});
  sketch.line(balloon, balloon, 0.18, {220, 48, 52});
}

void draw_swatches(Sketch& sketch, Point size) {
  constexpr std::array<Rgb, 8> patches{{{255, 0, 0},
                                        {0, 255, 0},
                                        {0, 0, 255},
                                        {0, 255, 255},
                                        {255, 0, 255},
                                        {255, 255, 0},
                                        {232, 184, 156},
                                        {124, 82, 62}}};
  constexpr int grays = 16;
  const auto cell = [&](int index, int count, double top, Rgb color) {
    const double width = 0.8 * size.x / count;
    const double left = 0.1 * size.x + index * width;
    sketch.box({left, top * size.y}, {left + width, (top + 0.07) * size.y}, color);
  };
  const double frame = 0.01;
  sketch.box({0.1 * size.x - frame, 0.76 * size.y - frame},
             {0.9 * size.x + frame, 0.9 * size.y + frame}, {245, 245, 245});
  for (int i = 0; i < static_cast<int>(patches.size()); ++i)
    cell(i, patches.size(), 0.76, patches[i]);
  for (int i = 0; i < grays; ++i) {
    const double level = 255.0 * i / (grays - 1);
    cell(i, grays, 0.83, {level, level, level});
  }
}

}  // namespace

Image alignment_target(const Canvas& canvas, const Ticket& ticket) {
  const PixelRect paper = aligned(canvas, ticket.adjustments).paper;
  const Point scale{canvas.resolution.x / 25.4, canvas.resolution.y / 25.4};
  const Point size{paper.width / scale.x, paper.height / scale.y};
  const Point centre{size.x / 2, size.y / 2};
  const double pen = std::max(0.2, 1.1 / std::min(scale.x, scale.y));

  Image image(canvas.size, canvas.channels);
  Sketch sketch(image, {1.0 * paper.x, 1.0 * paper.y}, scale);
  const int right = paper.x + paper.width - canvas.size.width;
  const int bottom = paper.y + paper.height - canvas.size.height;
  for (const PaperEdge& edge : {PaperEdge{"L", {0, centre.y}, {1, 0}, -paper.x / scale.x},
                                PaperEdge{"T", {centre.x, 0}, {0, 1}, -paper.y / scale.y},
                                PaperEdge{"R", {size.x, centre.y}, {-1, 0}, right / scale.x},
                                PaperEdge{"B", {centre.x, size.y}, {0, -1}, bottom / scale.y}}) {
    draw_ruler(sketch, edge, pen);
  }
  sketch.line({centre.x - 5, centre.y}, {centre.x + 5, centre.y}, pen, black_ink);
  sketch.line({centre.x, centre.y - 5}, {centre.x, centre.y + 5}, pen, black_ink);
  if (canvas.photo) draw_scale_bar(sketch, size, pen, ticket.adjustments);

  // Dithering would fray the smooth edges.
  if (!canvas.photo) {
    for (std::uint8_t& sample : image.plane(0)) sample = sample < 128 ? 0 : 255;
  }
  return image;
}

Image test_picture(PixelSize size) {
  Image image(size, 3);
  const double unit = std::min(size.width, size.height);
  Sketch sketch(image, {}, {unit, unit});
  const Point extent{size.width / unit, size.height / unit};
  draw_landscape(sketch, extent);
  draw_swatches(sketch, extent);
  return image;
}

}  // namespace ribbon::imaging

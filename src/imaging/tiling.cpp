#include "imaging/tiling.h"

#include <cmath>

#include "imaging/geometry.h"
#include "imaging/placement.h"

namespace ribbon::imaging {
namespace {

/// Room for scissors to stray without spoiling the neighbour.
constexpr Length tile_gap = millimetres(2);
constexpr Length cut_mark_clearance = millimetres(0.5);
constexpr std::uint8_t cut_mark_gray = 96;

/// In reading order, on a canvas that is turned so that the pictures stand upright.
std::vector<PixelRect> upright_tiles(const Canvas& canvas, const Ticket& ticket) {
  const PixelRect area = overlap(canvas.safe, all_of(canvas.size));
  const auto dots = [&](Length length, int dpi) {
    return static_cast<int>(
        std::lround(length.hundredths_mm / 2540.0 * dpi * size_factor(ticket.adjustments)));
  };
  const PictureSize wanted = ticket.picture_size.value();
  const PixelSize size{dots(wanted.width, canvas.resolution.x),
                       dots(wanted.height, canvas.resolution.y)};
  const PixelSize gap{tile_gap.dots(canvas.resolution.x), tile_gap.dots(canvas.resolution.y)};
  const PixelSize pitch{size.width + gap.width, size.height + gap.height};
  const int columns = (area.width + gap.width) / pitch.width;
  const int rows = (area.height + gap.height) / pitch.height;
  const int left = area.x + (area.width + gap.width - columns * pitch.width) / 2;
  const int top = area.y + (area.height + gap.height - rows * pitch.height) / 2;
  std::vector<PixelRect> tiles;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column)
      tiles.push_back(moved(all_of(size), left + column * pitch.width, top + row * pitch.height));
  }
  return tiles;
}

}  // namespace

Tiling::Tiling(const Canvas& canvas, const Ticket& ticket)
    : canvas_(aligned(canvas, ticket.adjustments)),
      tile_(canvas_),
      tiles_(upright_tiles(canvas_, ticket)) {
  const Canvas on_its_side = turned(canvas_, 1);
  if (const auto others = upright_tiles(on_its_side, ticket); others.size() > tiles_.size()) {
    sideways_ = true;
    tiles_.clear();
    for (const PixelRect tile : others) tiles_.push_back(turned(tile, on_its_side.size, back(1)));
  }
  if (tiles_.empty()) return;
  tile_.size = size_of(tiles_.front());
  tile_.paper = tile_.safe = all_of(tile_.size);
}

Ticket Tiling::tile_ticket(Ticket ticket) const {
  ticket.adjustments.offset_x = ticket.adjustments.offset_y = {};
  ticket.orientation = sideways_ ? Orientation::landscape : Orientation::portrait;
  if (ticket.scaling != Scaling::fit) ticket.scaling = Scaling::fill;
  ticket.borderless = true;
  return for_one_picture(std::move(ticket));
}

Sheet Tiling::blank_sheet() const {
  Image image(canvas_.size, canvas_.channels);
  // Each line lies just outside an edge, so a cut along its inner side gives the true size.
  constexpr int pen = 2;
  for (const PixelRect tile : tiles_) {
    for (const int x : {tile.x - pen, right_of(tile)})
      fill(image, {x, 0, pen, image.height()}, cut_mark_gray);
    for (const int y : {tile.y - pen, bottom_of(tile)})
      fill(image, {0, y, image.width(), pen}, cut_mark_gray);
  }
  for (const PixelRect tile : tiles_) {
    fill(image,
         grown(tile, cut_mark_clearance.dots(canvas_.resolution.x),
               cut_mark_clearance.dots(canvas_.resolution.y)),
         255);
  }
  return {std::move(image)};
}

void Tiling::paste(const Sheet& drawn, int tile, Sheet& sheet) const {
  const PixelRect& place = tiles_.at(tile);
  imaging::paste(drawn.image, place.x, place.y, sheet.image);
  for (const LaidPicture& laid : drawn.pictures)
    sheet.pictures.push_back(laid.moved(place.x, place.y));
}

}  // namespace ribbon::imaging

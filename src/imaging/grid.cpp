#include <algorithm>

#include "imaging/geometry.h"
#include "imaging/placement.h"
#include "imaging/planes.h"
#include "imaging/sheet.h"

namespace ribbon::imaging {
namespace {

/// `sheet` is aligned.
Canvas cell_of(const Canvas& sheet, PixelSize cells) {
  const auto widest_gap = [](PixelRect outer, PixelRect inner) {
    return PixelSize{
        std::max({0, inner.x - outer.x, outer.x + outer.width - inner.x - inner.width}),
        std::max({0, inner.y - outer.y, outer.y + outer.height - inner.y - inner.height})};
  };
  const PixelSize margin = widest_gap(sheet.paper, sheet.safe);
  const PixelSize surplus = widest_gap({0, 0, sheet.size.width, sheet.size.height}, sheet.paper);
  // One more for paper with an odd number of pixels.
  const PixelRect paper{surplus.width + 1, surplus.height + 1, sheet.paper.width / cells.width,
                        sheet.paper.height / cells.height};
  Canvas cell = sheet;
  cell.size = {paper.width + 2 * paper.x, paper.height + 2 * paper.y};
  cell.paper = paper;
  cell.safe = {paper.x + margin.width, paper.y + margin.height, paper.width - 2 * margin.width,
               paper.height - 2 * margin.height};
  return cell;
}

/// Columns and rows. Two pictures go whichever way shows them larger, unless a cut decides.
PixelSize arrangement(const Canvas& sheet, const Ticket& ticket, int cells,
                      const PictureInfo& first) {
  constexpr PixelSize side_by_side{2, 1};
  constexpr PixelSize stacked{1, 2};
  if (ticket.trim && ticket.medium.stacked_strips > 0) return {1, cells};
  if (cells == 4) return {2, 2};
  if (ticket.trim) return side_by_side;
  const auto fitted_area = [&](PixelSize layout) {
    const Ticket fit{.scaling = Scaling::fit, .orientation = ticket.orientation};
    const PixelRect picture = place(first, cell_of(sheet, layout), fit).picture;
    return 1.0 * picture.width * picture.height;
  };
  return fitted_area(stacked) > 1.01 * fitted_area(side_by_side) ? stacked : side_by_side;
}

}  // namespace

LaidPicture LaidPicture::moved(int x, int y) const {
  return {imaging::moved(picture, x, y), imaging::moved(frame, x, y), turns, dpi, photo};
}

Grid::Grid(const Canvas& canvas, const Ticket& ticket, int cells, const PictureInfo& first) {
  const Canvas sheet = aligned(canvas, ticket.adjustments);
  const auto [columns, rows] = arrangement(sheet, ticket, cells, first);
  cell_ = cell_of(sheet, {columns, rows});
  for (int i = 0; i < cells; ++i) {
    const int column = i % columns;
    const int row = i / columns;
    const int x = sheet.paper.x + column * cell_.paper.width;
    const int y = sheet.paper.y + row * cell_.paper.height;
    const int left = column == 0 ? 0 : x;
    const int top = row == 0 ? 0 : y;
    const int right = column == columns - 1 ? sheet.size.width : x + cell_.paper.width;
    const int bottom = row == rows - 1 ? sheet.size.height : y + cell_.paper.height;
    places_.push_back(
        {{left, top, right - left, bottom - top}, x - cell_.paper.x, y - cell_.paper.y});
  }
  // The sheet is read with its first picture upright.
  const int turns = place(first, cell_, cell_ticket(ticket)).turns;
  const auto row_and_column = [turns](const Place& each) {
    std::pair seen{each.top, each.left};
    for (int turn = 0; turn < turns; ++turn) seen = {-seen.second, seen.first};
    return seen;
  };
  std::sort(places_.begin(), places_.end(),
            [&](const Place& a, const Place& b) { return row_and_column(a) < row_and_column(b); });
}

Ticket Grid::cell_ticket(Ticket ticket) {
  ticket.adjustments.offset_x = ticket.adjustments.offset_y = {};
  // The cut lies between cells.
  ticket.trim = false;
  return ticket;
}

void Grid::paste(const Sheet& drawn, int cell, Sheet& sheet) const {
  const auto& [area, left, top] = places_.at(cell);
  for (int c = 0; c < sheet.image.channels(); ++c) {
    copy_plane({&drawn.image.row(c, area.y - top)[area.x - left], drawn.image.width()},
               {&sheet.image.row(c, area.y)[area.x], sheet.image.width()},
               {area.width, area.height});
  }
  for (const LaidPicture& laid : drawn.pictures) sheet.pictures.push_back(laid.moved(left, top));
}

}  // namespace ribbon::imaging

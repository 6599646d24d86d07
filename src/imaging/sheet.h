#pragma once

#include <functional>
#include <stop_token>

#include "core/page.h"
#include "core/picture.h"
#include "core/ticket.h"

// Several pictures on one sheet. docs/pictures.md has the rules.
namespace ribbon::imaging {

/// Where a picture lies on a sheet, in the canvas's pixels.
struct LaidPicture {
  PixelRect picture;  ///< As in Placement, like the next two.
  PixelRect frame;
  int turns = 0;
  int dpi = 0;  ///< Its own pixels to an inch of paper, or 0 if it has none.
  bool photo = false;

  [[nodiscard]] LaidPicture moved(int x, int y) const;
};

struct Sheet {
  Image image;
  std::vector<LaidPicture> pictures;
};

/// A sheet divided into equal cells. Each is a small sheet of its own, with paper in the middle of
/// a raster that overhangs it all round, so every rule of placement holds in it.
class Grid {
 public:
  /// For 2 or 4 pictures like `first`, in the order in which they are read.
  Grid(const Canvas& canvas, const Ticket& ticket, int cells, const PictureInfo& first);

  /// What to draw each cell on, and with.
  [[nodiscard]] const Canvas& cell_canvas() const { return cell_; }
  [[nodiscard]] static Ticket cell_ticket(Ticket ticket);

  /// Copies what was drawn for a cell to its place on `sheet`, which has the whole canvas's size.
  void paste(const Sheet& drawn, int cell, Sheet& sheet) const;

 private:
  struct Place {
    PixelRect area;  ///< Of the whole raster: out to its edges, and in to the neighbours.
    int left = 0;    ///< Where the cell's own raster starts.
    int top = 0;
  };

  Canvas cell_;
  std::vector<Place> places_;
};

/// The ticket without what would repeat a picture.
[[nodiscard]] Ticket for_one_picture(Ticket ticket);

/// What `draw_once` draws, as many times side by side as `same-up` or the picture's shape asks.
[[nodiscard]] Sheet draw_repeated(
    const PictureInfo& info, const Canvas& canvas, const Ticket& ticket,
    const std::function<Sheet(const Canvas&, const Ticket&)>& draw_once);

/// draw_repeated() with compose().
[[nodiscard]] Sheet compose_sheet(Picture& picture, const Canvas& canvas, const Ticket& ticket,
                                  const std::stop_token& stop);

}  // namespace ribbon::imaging

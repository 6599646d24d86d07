#pragma once

#include <vector>

#include "imaging/sheet.h"

namespace ribbon::imaging {

/// Pictures of the ticket's `picture_size`, as many as fit where the paper is sure to be.
class Tiling {
 public:
  Tiling(const Canvas& canvas, const Ticket& ticket);

  /// 0 if the size is too large for the paper.
  [[nodiscard]] int count() const { return static_cast<int>(tiles_.size()); }
  /// What to draw a tile on, and with.
  [[nodiscard]] const Canvas& tile_canvas() const { return tile_; }
  [[nodiscard]] Ticket tile_ticket(Ticket ticket) const;

  /// A sheet with cut marks and no pictures.
  [[nodiscard]] Sheet blank_sheet() const;
  /// Copies what was drawn for a tile to its place. Tiles are counted in reading order.
  void paste(const Sheet& drawn, int tile, Sheet& sheet) const;

 private:
  Canvas canvas_;
  Canvas tile_;
  bool sideways_ = false;
  std::vector<PixelRect> tiles_;
};

/// By which the owner's `size-correction` multiplies a true size.
[[nodiscard]] inline double size_factor(const Adjustments& adjustments) {
  return 1 + adjustments.size_correction / 1000.0;
}

}  // namespace ribbon::imaging

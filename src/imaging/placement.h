#pragma once

#include "core/page.h"
#include "core/picture.h"
#include "core/ticket.h"

namespace ribbon::imaging {

struct Sides {
  bool left = false;
  bool top = false;
  bool right = false;
  bool bottom = false;
  friend constexpr bool operator==(Sides, Sides) = default;
};

/// Where a picture goes, in the canvas's pixels.
struct Placement {
  Attitude attitude;  ///< From the stored rows to the canvas.
  PixelRect picture;  ///< All of it, which may overhang the canvas.
  PixelRect window;   ///< The part that is drawn. It may be empty.
  /// Where the picture reaches the paper's edge, and its last pixels run on to the raster's.
  Sides bleed;
};

[[nodiscard]] Placement place(const PictureInfo& info, const Canvas& canvas, const Ticket& ticket);

/// The canvas with its paper where the owner's offsets say that it is.
[[nodiscard]] Canvas aligned(Canvas canvas, const Adjustments& adjustments);

}  // namespace ribbon::imaging

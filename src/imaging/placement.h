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

/// How a picture runs on past its edge.
enum class Extension {
  repeat,  ///< Right for a designed page, whose border or background should simply continue.
  mirror,  ///< Right for a photo, where repeated pixels would show as streaks.
};

/// Where a picture goes, in the canvas's pixels.
struct Placement {
  Attitude attitude;  ///< From the stored rows to the canvas.
  PixelRect picture;  ///< All of it, which may overhang the canvas.
  PixelRect window;   ///< The part that is drawn. It may be empty.
  /// Where the picture reaches the paper's edge, and must run on to the raster's.
  Sides bleed;
  Extension extension = Extension::repeat;
  PixelRect frame;  ///< What the crop moves the picture within.
  int turns = 0;    ///< Quarter turns clockwise from upright.
};

[[nodiscard]] Placement place(const PictureInfo& info, const Canvas& canvas, const Ticket& ticket);

/// The canvas with its paper where the owner's offsets say that it is.
[[nodiscard]] Canvas aligned(Canvas canvas, const Adjustments& adjustments);

}  // namespace ribbon::imaging

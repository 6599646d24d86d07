#pragma once

#include "core/image.h"

namespace ribbon::imaging {

enum class Halftone {
  mixed,      ///< Edges and thin lines are cut sharply, and the tones between them diffused.
  photo,      ///< Everything is diffused.
  threshold,  ///< Whatever is darker than middle gray prints.
};

/// Turns a gray image into dots (0) and paper (255). Tones allow for round dots of diameter `dot`,
/// which cover more than their own pixel. Pure black and pure white pass unchanged in every style.
Image dither(const Image& gray, Resolution resolution, Length dot, Halftone style);

/// Slims the strokes in `dots`, which were made from `gray`. A dot three pixels wide adds a pixel
/// to each side of a stroke, and that closes the spaces of a bar code. Does nothing for smaller
/// dots.
void allow_for_spread(Image& dots, const Image& gray, Resolution resolution, Length dot);

}  // namespace ribbon::imaging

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

}  // namespace ribbon::imaging

#pragma once

#include "core/image.h"
#include "imaging/placement.h"

namespace ribbon::imaging {

/// `window` without the white hairline that a client's rounding leaves along an edge of a page.
/// Running that hairline on would give the white edge that bleeding is meant to prevent.
[[nodiscard]] PixelRect without_hairlines(const Image& image, PixelRect window, Sides sides);

/// Carries `window` on to the image's edge on the given sides.
void extend_edges(Image& image, PixelRect window, Sides sides, Extension extension);

}  // namespace ribbon::imaging

#pragma once

#include "core/page.h"
#include "core/ticket.h"

namespace ribbon::imaging {

/// A page of the canvas's size and channels with a millimetre ruler at each edge of the paper, from
/// which the owner reads the overscan and the offsets. docs/pictures.md says how.
[[nodiscard]] Image alignment_target(const Canvas& canvas, const Ticket& ticket);

/// An RGB sample: a landscape with the sun at the top left, colour patches and a gray ramp.
[[nodiscard]] Image test_picture(PixelSize size);

}  // namespace ribbon::imaging

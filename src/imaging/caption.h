#pragma once

#include "core/page.h"
#include "imaging/frame.h"

// Where a caption goes, and its ink. The letters themselves come from a renderer.
namespace ribbon::imaging {

/// The box for a line of text at the foot of `picture`. `canvas` is aligned and upright.
[[nodiscard]] PixelRect caption_box(const Canvas& canvas, PixelRect picture);
/// Likewise, but in the frame's foot if that has a plain stretch that is high enough.
[[nodiscard]] PixelRect caption_box(const Canvas& canvas, const Frame& frame);

/// Inks `letters`, one plane of coverage, with its corner at (x, y). On a plain ground they are
/// black or white, whichever shows better. On a picture they are white with a dark outline.
void ink_letters(const Image& letters, int x, int y, Image& image);

}  // namespace ribbon::imaging

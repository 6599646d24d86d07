#pragma once

#include <optional>

#include "core/page.h"

// The shape of a frame. Every canvas here is aligned, and turned so that the frame stands upright.
// docs/frames.md has the rules.
namespace ribbon::imaging {

struct Frame {
  Image artwork;     ///< See overlay.h.
  PixelRect window;  ///< What a picture must cover to fill every opening.
};

/// Nothing if too little of the artwork is transparent. Openings that are small beside the largest,
/// such as rounded outer corners, do not count.
[[nodiscard]] std::optional<PixelRect> find_window(const Image& artwork);

/// The size to which artwork of size `stored` must be scaled for fit_frame().
[[nodiscard]] PixelSize frame_scale(PixelSize stored, const Canvas& canvas);
/// The frame at the canvas's size. It gains or loses height beside its window, so that its head and
/// foot keep their shape, and its outermost pixels run on into the bleed.
[[nodiscard]] Frame fit_frame(Frame scaled, const Canvas& canvas);

/// A plain border in one gray. A wide foot has room for a caption.
[[nodiscard]] Frame plain_frame(const Canvas& canvas, std::uint8_t gray, bool wide_foot);

}  // namespace ribbon::imaging

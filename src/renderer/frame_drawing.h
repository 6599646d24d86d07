#pragma once

#include "renderer/messages.h"

namespace ribbon::renderer {

/// Answers a request to draw a file of frame_format on an upright canvas. The sheet's image is
/// artwork, and the `frame` of its one picture is the window.
[[nodiscard]] Reply draw_frame(const Request& request);

}  // namespace ribbon::renderer

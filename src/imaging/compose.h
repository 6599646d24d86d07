#pragma once

#include <stop_token>

#include "core/page.h"
#include "core/picture.h"
#include "core/ticket.h"

namespace ribbon::imaging {

/// Decodes `picture` and lays it on a white image of the canvas's size and channels: turned, scaled
/// and colour-corrected as the ticket asks. docs/pictures.md has the rules.
///
/// Throws DocumentError, Interrupted, or OptionError for a printer profile that cannot be used.
[[nodiscard]] Image compose(Picture& picture, const Canvas& canvas, const Ticket& ticket,
                            const std::stop_token& stop);

/// Decodes a picture whose rows are artwork (see overlay.h), and scales it to `size` as it is
/// stored. Throws as compose() does.
[[nodiscard]] Image scale_artwork(Picture& picture, PixelSize size, const Ticket& ticket);

}  // namespace ribbon::imaging

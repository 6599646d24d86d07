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

}  // namespace ribbon::imaging

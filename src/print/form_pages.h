#pragma once

#include <optional>

#include "renderer/rendered_document.h"

// Rasters for a printer of forms.
namespace ribbon::print {

/// With large-pages=trim: a page that is larger than the form, at its true size, if all of its
/// print lands on the canvas. Nothing if the usual rules apply.
std::optional<Image> trimmed_page(renderer::RenderedDocument& document, int page,
                                  const Canvas& canvas, const Ticket& ticket);

/// Whitens the edges that the ticket's offsets would take off the canvas, so that the driver can
/// move the rest all the way.
void make_room_for_offsets(Image& page, const Canvas& canvas, const Ticket& ticket);

}  // namespace ribbon::print

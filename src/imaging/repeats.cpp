// How often a picture is repeated on its sheet.

#include <algorithm>

#include "imaging/sheet.h"

namespace ribbon::imaging {
namespace {

/// Long side over short side.
double elongation(const PictureInfo& info) {
  const Extent size = info.inches.value_or(Extent{1.0 * info.size.width, 1.0 * info.size.height});
  return std::max(size.width, size.height) / std::min(size.width, size.height);
}

/// About 1:3. A frame from a film, at 1:2.4, is not.
bool is_strip(const PictureInfo& info) {
  return elongation(info) >= 2.6 && elongation(info) <= 3.6;
}

int repeats_of(const PictureInfo& info, const Canvas& canvas, const Ticket& ticket) {
  if (!canvas.photo) return 1;
  if (ticket.number_up > 1) return ticket.same_up.value_or(1);
  if (ticket.medium.strip && ticket.medium.stacked_strips > 0) return ticket.medium.stacked_strips;
  if (ticket.medium.strip) return std::max(2, ticket.same_up.value_or(2));
  return ticket.same_up.value_or(is_strip(info) ? 2 : 1);
}

}  // namespace

Ticket for_one_picture(Ticket ticket) {
  ticket.same_up = 1;
  ticket.number_up = 1;
  ticket.medium.strip = false;
  return ticket;
}

Sheet draw_repeated(const PictureInfo& info, const Canvas& canvas, const Ticket& ticket,
                    const std::function<Sheet(const Canvas&, const Ticket&)>& draw_once) {
  const int repeats = repeats_of(info, canvas, ticket);
  Ticket own = ticket;
  if (repeats * ticket.number_up > 1 && is_strip(info) && own.scaling == Scaling::automatic)
    own.scaling = Scaling::whole;
  if (repeats == 1) return draw_once(canvas, own);

  const Grid grid(canvas, own, repeats, info);
  const Sheet drawn = draw_once(grid.cell_canvas(), Grid::cell_ticket(own));
  Sheet sheet{Image(canvas.size, canvas.channels)};
  for (int cell = 0; cell < repeats; ++cell) grid.paste(drawn, cell, sheet);
  return sheet;
}

}  // namespace ribbon::imaging

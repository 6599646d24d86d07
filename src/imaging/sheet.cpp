#include "imaging/sheet.h"

#include <cmath>

#include "imaging/compose.h"
#include "imaging/placement.h"

namespace ribbon::imaging {
namespace {

Sheet compose_once(Picture& picture, const Canvas& canvas, const Ticket& ticket,
                   const std::stop_token& stop) {
  const PictureInfo& info = picture.info();
  const Placement placement = place(info, canvas, ticket);
  const int pixels = placement.attitude.transpose ? info.size.height : info.size.width;
  const auto dpi = std::lround(1.0 * pixels * canvas.resolution.x / placement.picture.width);
  return {compose(picture, canvas, ticket, stop),
          {{placement.picture, placement.frame, placement.turns, static_cast<int>(dpi),
            info.kind == PictureInfo::Kind::photo}}};
}

}  // namespace

Sheet compose_sheet(Picture& picture, const Canvas& canvas, const Ticket& ticket,
                    const std::stop_token& stop) {
  return draw_repeated(picture.info(), canvas, ticket, [&](const Canvas& cell, const Ticket& own) {
    return compose_once(picture, cell, own, stop);
  });
}

}  // namespace ribbon::imaging

#include "drivers/common/photo_media.h"

#include <fmt/format.h>

namespace ribbon {

Medium photo_medium(std::string_view pwg_name, double width, double length) {
  const Length border = millimetres(3);
  return {std::string(pwg_name),
          fmt::format("{:g} x {:g} in", width, length),
          inches(width),
          inches(length),
          {border, border, border, border}};
}

Medium strip_medium() {
  Medium medium = photo_medium("oe_photo-strip_2x6in", 2, 6);
  medium.strip = true;
  return medium;
}

Canvas centred_canvas(const Medium& medium, Resolution resolution, PixelSize raster,
                      PixelSize safe) {
  const auto centred = [raster](PixelSize inner) {
    return PixelRect{(raster.width - inner.width) / 2, (raster.height - inner.height) / 2,
                     inner.width, inner.height};
  };
  return {.size = raster,
          .resolution = resolution,
          .paper = centred({medium.width.dots(resolution.x), medium.length.dots(resolution.y)}),
          .safe = centred(safe)};
}

}  // namespace ribbon

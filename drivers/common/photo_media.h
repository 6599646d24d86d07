#pragma once

#include <string_view>

#include "core/medium.h"
#include "core/page.h"

// What printers that cut photos from a roll have in common.
namespace ribbon {

inline constexpr const char* glossy_media_type = "photographic-glossy";
inline constexpr const char* matte_media_type = "photographic-matte";

/// A size in inches, labelled as such, with a border of 3 mm.
Medium photo_medium(std::string_view pwg_name, double width, double length);
/// 2x6, which prints as a 4x6 that is cut in two.
Medium strip_medium();

/// A raster with the paper and the safe area in its middle.
Canvas centred_canvas(const Medium& medium, Resolution resolution, PixelSize raster,
                      PixelSize safe);

}  // namespace ribbon

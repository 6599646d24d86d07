#pragma once

#include <string>
#include <string_view>

#include "core/image.h"

namespace ribbon::document {

struct Lettering {
  Image coverage;    ///< One plane, with 255 where the ink is.
  std::string note;  ///< Which fonts to install, if characters were left out.
};

/// One line of UTF-8, shaped with the installed fonts and centred in a box. The letters suit the
/// box's height, and shrink if the line is too long. Only a renderer calls it.
[[nodiscard]] Lettering set_line(std::string_view text, PixelSize box);

}  // namespace ribbon::document

#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "core/image.h"

namespace ribbon {

/// The raster that a driver wants for a page, held upright: the medium's width runs across.
struct Canvas {
  PixelSize size;
  Resolution resolution;
  /// Where the paper lies. On a photo printer the raster overhangs it; on a dot-matrix printer it
  /// may overhang the raster.
  PixelRect paper;
  /// The part that is certain to land on the paper. Bordered prints stay inside it.
  PixelRect safe;
  /// 3 for colour, 1 for gray.
  int channels = 3;
  /// True where pictures fill the sheet; false where pages print at their true size.
  bool photo = true;
};

/// Characters that the printer has or the driver can draw, side by side in one style. The driver
/// gives the numbers their meaning.
struct TextRun {
  int x = 0;
  int y = 0;
  std::uint32_t style = 0;
  std::u32string text;
};

/// One form of text, in the order in which it prints.
struct TextPage {
  std::vector<TextRun> runs;
};

/// One form of a job that is already in the printer's language. It depends on the bytes before it.
struct RawPage {
  std::shared_ptr<const Bytes> job;
  std::size_t begin = 0;
  std::size_t end = 0;
  int forms_in_job = 1;
};

/// What a driver turns into one sheet. An Image has the size and channels of the driver's Canvas.
using Page = std::variant<Image, TextPage, RawPage>;

}  // namespace ribbon

#pragma once

#include <filesystem>
#include <memory>

#include "core/picture.h"
#include "imaging/band.h"

namespace ribbon::imaging {

/// Throws OptionError unless `path` is an ICC profile that a queue can print through.
void check_printer_profile(const std::filesystem::path& path);

/// A conversion from gray, RGB or CMYK to RGB.
class ColorTransform {
 public:
  virtual ~ColorTransform() = default;
  /// Converts the top `rows` rows in place.
  virtual void apply(Band& band, int rows) = 0;
};

/// To the printer's profile, or to sRGB if `printer` is empty. Null where nothing would change, and
/// for an embedded profile that is broken or does not suit `channels`, which viewers ignore too.
/// Throws OptionError.
[[nodiscard]] std::unique_ptr<ColorTransform> make_transform(const ColorSpace& from, int channels,
                                                             const std::filesystem::path& printer);

}  // namespace ribbon::imaging

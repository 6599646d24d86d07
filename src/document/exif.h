#pragma once

#include "core/picture.h"

namespace ribbon::document {

struct Exif {
  Attitude attitude;
  std::string taken;  ///< As in PictureInfo.
};

/// Reads an EXIF block, given from its TIFF header on.
[[nodiscard]] Exif read_exif(ByteView tiff);

inline void apply_exif(ByteView tiff, PictureInfo& info) {
  Exif exif = read_exif(tiff);
  info.attitude = exif.attitude;
  info.taken = std::move(exif.taken);
}

}  // namespace ribbon::document

#pragma once

#include "core/picture.h"

namespace ribbon::document {

/// The orientation in an EXIF block, given from its TIFF header on.
[[nodiscard]] Attitude exif_attitude(ByteView tiff);

}  // namespace ribbon::document

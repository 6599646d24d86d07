#pragma once

#include "core/image.h"

namespace ribbon::simulators {

/// The image as a PNG file, compressed for speed rather than size.
Bytes encode_png(const Image& image);

}  // namespace ribbon::simulators

#pragma once

#include <string>

#include "core/image.h"

namespace ribbon::web {

/// The bytes of a JPEG file, good enough for a screen.
std::string encode_jpeg(const Image& image);

}  // namespace ribbon::web

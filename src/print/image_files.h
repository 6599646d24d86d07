#pragma once

#include <string>

#include "core/image.h"

// The bytes of picture files. Both throw Error if memory runs out.
namespace ribbon::print {

enum class JpegUse { screen, printing };

[[nodiscard]] std::string encode_jpeg(const Image& image, JpegUse use = JpegUse::screen);
/// Of 1, 3 or 4 planes. The fourth is the opacity.
[[nodiscard]] std::string encode_png(const Image& image);

}  // namespace ribbon::print

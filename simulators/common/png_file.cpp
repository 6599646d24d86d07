#include "simulators/common/png_file.h"

#include <png.h>

#include <string>

#include "core/error.h"

namespace ribbon::simulators {

Bytes encode_png(const Image& image) {
  const std::size_t channels = image.channels();
  Bytes pixels(image.plane(0).size() * channels);
  for (std::size_t channel = 0; channel < channels; ++channel) {
    const ByteView plane = image.plane(static_cast<int>(channel));
    for (std::size_t at = 0; at < plane.size(); ++at) pixels[at * channels + channel] = plane[at];
  }

  png_image header{};
  header.version = PNG_IMAGE_VERSION;
  header.width = image.width();
  header.height = image.height();
  header.format = channels == 3 ? PNG_FORMAT_RGB : PNG_FORMAT_GRAY;
  header.flags = PNG_IMAGE_FLAG_FAST;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(header);
  Bytes file(size);
  if (png_image_write_to_memory(&header, file.data(), &size, 0, pixels.data(), 0, nullptr) == 0) {
    throw Error(std::string("Cannot draw the sheet: ") + header.message);
  }
  file.resize(size);
  return file;
}

}  // namespace ribbon::simulators

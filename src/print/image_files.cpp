#include "print/image_files.h"

#include <png.h>

#include <array>
#include <csetjmp>
#include <cstdio>
#include <cstdlib>

// After <cstdio>, which it needs.
#include <jpeglib.h>

#include "core/error.h"
#include "imaging/planes.h"

namespace ribbon::print {
namespace {

void interleave_row(const Image& image, int y, std::uint8_t* pixels) {
  std::array<imaging::SourceRows, 4> planes{};
  for (int c = 0; c < image.channels(); ++c) planes.at(c) = {image.row(c, y).data(), image.width()};
  imaging::merge_planes(std::span(planes).first(image.channels()),
                        {pixels, image.width() * image.channels()}, {image.width(), 1});
}

struct JpegWriter {
  jpeg_compress_struct jpeg{};
  jpeg_error_mgr errors{};
  std::jmp_buf failure{};
  unsigned char* file = nullptr;
  unsigned long size = 0;

  ~JpegWriter() {
    jpeg_destroy_compress(&jpeg);
    std::free(file);
  }

  /// libjpeg leaves by longjmp(), so nothing here may need destroying.
  bool write(const Image& image, JpegUse use, std::uint8_t* row) {
    jpeg.err = jpeg_std_error(&errors);
    jpeg.client_data = this;
    errors.error_exit = [](j_common_ptr common) {
      std::longjmp(static_cast<JpegWriter*>(common->client_data)->failure, 1);
    };
    if (setjmp(failure) != 0) return false;
    jpeg_create_compress(&jpeg);
    jpeg_mem_dest(&jpeg, &file, &size);
    jpeg.image_width = image.width();
    jpeg.image_height = image.height();
    jpeg.input_components = image.channels();
    jpeg.in_color_space = image.channels() == 3 ? JCS_RGB : JCS_GRAYSCALE;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, use == JpegUse::printing ? 95 : 88, TRUE);
    // Coloured lettering would blur if the colours were subsampled.
    if (use == JpegUse::printing)
      jpeg.comp_info[0].h_samp_factor = jpeg.comp_info[0].v_samp_factor = 1;
    jpeg_start_compress(&jpeg, TRUE);
    for (int y = 0; y < image.height(); ++y) {
      interleave_row(image, y, row);
      JSAMPROW rows[] = {row};
      jpeg_write_scanlines(&jpeg, rows, 1);
    }
    jpeg_finish_compress(&jpeg);
    return true;
  }
};

}  // namespace

std::string encode_jpeg(const Image& image, JpegUse use) {
  JpegWriter writer;
  Bytes row(static_cast<std::size_t>(image.width()) * image.channels());
  if (!writer.write(image, use, row.data()))
    throw Error("There is not enough memory for the picture.");
  return {writer.file, writer.file + writer.size};
}

std::string encode_png(const Image& image) {
  const std::size_t row_bytes = static_cast<std::size_t>(image.width()) * image.channels();
  Bytes pixels(row_bytes * image.height());
  for (int y = 0; y < image.height(); ++y) interleave_row(image, y, &pixels[row_bytes * y]);
  png_image png{.version = PNG_IMAGE_VERSION,
                .width = static_cast<png_uint_32>(image.width()),
                .height = static_cast<png_uint_32>(image.height()),
                .format = (image.channels() > 1 ? PNG_FORMAT_FLAG_COLOR : 0U) |
                          (image.channels() == 4 ? PNG_FORMAT_FLAG_ALPHA : 0U),
                .flags = PNG_IMAGE_FLAG_FAST};
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
  std::string file(size, '\0');
  if (png_image_write_to_memory(&png, file.data(), &size, 0, pixels.data(), 0, nullptr) == 0)
    throw Error("There is not enough memory for the picture.");
  return file.substr(0, size);
}

}  // namespace ribbon::print

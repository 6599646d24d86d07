#include "web/preview/jpeg_writer.h"

#include <csetjmp>
#include <cstdio>
#include <cstdlib>

// After <cstdio>, which it needs.
#include <jpeglib.h>

#include "core/error.h"

namespace ribbon::web {
namespace {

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
  bool write(const Image& image, std::uint8_t* row) {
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
    jpeg_set_quality(&jpeg, 88, TRUE);
    jpeg_start_compress(&jpeg, TRUE);
    for (int y = 0; y < image.height(); ++y) {
      for (int channel = 0; channel < image.channels(); ++channel) {
        const ByteView samples = image.row(channel, y);
        for (int x = 0; x < image.width(); ++x) row[x * image.channels() + channel] = samples[x];
      }
      JSAMPROW rows[] = {row};
      jpeg_write_scanlines(&jpeg, rows, 1);
    }
    jpeg_finish_compress(&jpeg);
    return true;
  }
};

}  // namespace

std::string encode_jpeg(const Image& image) {
  JpegWriter writer;
  Bytes row(static_cast<std::size_t>(image.width()) * image.channels());
  if (!writer.write(image, row.data())) throw Error("There is not enough memory for the preview.");
  return {writer.file, writer.file + writer.size};
}

}  // namespace ribbon::web

#include "document/exif.h"

#include <libexif/exif-data.h>

#include <array>

#include "core/handle.h"

namespace ribbon::document {

Attitude exif_attitude(ByteView tiff) {
  static constexpr std::array<Attitude, 8> attitudes{{
      {},
      {.flip_x = true},
      {.flip_x = true, .flip_y = true},
      {.flip_y = true},
      {.transpose = true},
      {.flip_y = true, .transpose = true},
      {.flip_x = true, .flip_y = true, .transpose = true},
      {.flip_x = true, .transpose = true},
  }};
  Bytes block{'E', 'x', 'i', 'f', 0, 0};
  std::copy(tiff.begin(), tiff.end(), std::back_inserter(block));
  const Handle<ExifData, exif_data_unref> exif(
      exif_data_new_from_data(block.data(), static_cast<unsigned>(block.size())));
  if (!exif) return {};
  const ExifEntry* entry = exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
  if (entry == nullptr) return {};
  const ExifByteOrder order = exif_data_get_byte_order(exif.get());
  std::size_t value = 0;
  if (entry->format == EXIF_FORMAT_SHORT && entry->size >= 2) {
    value = exif_get_short(entry->data, order);
  } else if (entry->format == EXIF_FORMAT_LONG && entry->size >= 4) {
    value = exif_get_long(entry->data, order);
  }
  return value >= 1 && value <= attitudes.size() ? attitudes[value - 1] : Attitude{};
}

}  // namespace ribbon::document

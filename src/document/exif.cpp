#include "document/exif.h"

#include <libexif/exif-data.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "core/handle.h"

namespace ribbon::document {
namespace {

Attitude attitude_in(ExifData& exif) {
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
  const ExifEntry* entry = exif_content_get_entry(exif.ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
  if (entry == nullptr) return {};
  const ExifByteOrder order = exif_data_get_byte_order(&exif);
  std::size_t value = 0;
  if (entry->format == EXIF_FORMAT_SHORT && entry->size >= 2) {
    value = exif_get_short(entry->data, order);
  } else if (entry->format == EXIF_FORMAT_LONG && entry->size >= 4) {
    value = exif_get_long(entry->data, order);
  }
  return value >= 1 && value <= attitudes.size() ? attitudes[value - 1] : Attitude{};
}

/// The tag reads "2025:06:14 16:02:11". A camera that does not know the date writes blanks or
/// zeros.
std::string day_in(ExifData& exif) {
  constexpr std::string_view form = "0000-00-00";
  const ExifEntry* entry =
      exif_content_get_entry(exif.ifd[EXIF_IFD_EXIF], EXIF_TAG_DATE_TIME_ORIGINAL);
  if (entry == nullptr || entry->size < form.size()) return {};
  std::string day(entry->data, entry->data + form.size());
  for (std::size_t at = 0; at < form.size(); ++at) {
    if (form[at] == '-') {
      day[at] = '-';
    } else if (day[at] < '0' || day[at] > '9') {
      return {};
    }
  }
  const auto within = [&](std::size_t at, const char* last) {
    return day.substr(at, 2) != "00" && day.substr(at, 2) <= last;
  };
  return within(0, "99") && within(5, "12") && within(8, "31") ? day : "";
}

}  // namespace

Exif read_exif(ByteView tiff) {
  Bytes block{'E', 'x', 'i', 'f', 0, 0};
  std::copy(tiff.begin(), tiff.end(), std::back_inserter(block));
  const Handle<ExifData, exif_data_unref> exif(
      exif_data_new_from_data(block.data(), static_cast<unsigned>(block.size())));
  return exif ? Exif{attitude_in(*exif), day_in(*exif)} : Exif{};
}

}  // namespace ribbon::document

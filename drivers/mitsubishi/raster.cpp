#include "drivers/mitsubishi/raster.h"

#include <algorithm>

#include "imaging/planes.h"

namespace ribbon::mitsubishi {
namespace {

constexpr int band_rows = 64;

/// Fills `band` with `count` rows from `first` on: row r is the page's column width - 1 - r.
void turn_quarter(ByteView page, int width, int first, int count, std::uint8_t* band) {
  const int height = static_cast<int>(page.size()) / width;
  imaging::transpose_plane({&page[width - first - count], width},
                           {&band[(count - 1) * height], -height}, {count, height});
}

}  // namespace

Raster::Raster(const Format& format, int rows, std::vector<Placement> placements, Dye dye)
    : format_(format),
      rows_(rows),
      placements_(std::move(placements)),
      channel_(2 - static_cast<int>(dye)),  // Blue drives yellow, and red cyan.
      band_(band_rows * format.columns),
      white_(format.columns, 255) {}

ByteView Raster::next_row() {
  const int row = row_++;
  const Placement& far = placements_.back();
  const Placement& nearest = 2 * row >= far.first_row + format_.rows ? far : placements_.front();
  const int within = row - nearest.first_row;
  if (within >= 0 && within < format_.rows) return picture_row(*nearest.picture, within);
  return white_;
}

ByteView Raster::picture_row(const Image& picture, int row) {
  if (format_.turn == Turn::half) {
    const ByteView source = picture.row(channel_, format_.rows - 1 - row);
    imaging::mirror_plane({source.data(), columns()}, {band_.data(), columns()}, {columns(), 1});
    return ByteView(band_).first(columns());
  }
  if (&picture != band_picture_ || row < band_start_ || row >= band_start_ + band_rows) {
    band_picture_ = &picture;
    band_start_ = row;
    turn_quarter(picture.plane(channel_), picture.width(), row,
                 std::min(band_rows, format_.rows - row), band_.data());
  }
  return ByteView(band_).subspan((row - band_start_) * columns(), columns());
}

}  // namespace ribbon::mitsubishi

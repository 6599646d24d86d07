#pragma once

#include "core/image.h"
#include "drivers/mitsubishi/format.h"

namespace ribbon::mitsubishi {

/// One dye's pixels for a panel, row after row in the order of printing.
class Raster {
 public:
  /// An upright picture, and the row at which it starts. Rows outside every picture are white, and
  /// two pictures that overlap meet half way.
  struct Placement {
    const Image* picture;
    int first_row;
  };

  /// One placement, or two of which the first starts at row 0.
  Raster(const Format& format, int rows, std::vector<Placement> placements, Dye dye);

  [[nodiscard]] int columns() const { return format_.columns; }
  [[nodiscard]] int rows() const { return rows_; }
  /// Valid until the next call.
  ByteView next_row();

 private:
  ByteView picture_row(const Image& picture, int row);

  Format format_;
  int rows_;
  std::vector<Placement> placements_;
  int channel_;
  int row_ = 0;
  Bytes band_;  ///< A few turned rows: turning them together reads each cache line once.
  const Image* band_picture_ = nullptr;
  int band_start_ = 0;
  Bytes white_;
};

}  // namespace ribbon::mitsubishi

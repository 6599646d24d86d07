#pragma once

#include "imaging/plane_filter.h"
#include "imaging/read_ahead.h"

namespace ribbon::imaging {

/// Turns a decoder's rows into the region of a request, one band at a time. It holds only the rows
/// that the next band needs.
class Scaler {
 public:
  Scaler(ReadAhead& source, const RowRequest& request);

  /// The height of every band but the last.
  [[nodiscard]] int band_rows() const { return band_rows_; }
  /// Writes the next band, and returns its height: 0 once the source has been read to its end.
  int next(Band& band);

 private:
  /// How the output's pixels lie on the source's along one axis.
  struct Axis {
    double start = 0;
    double step = 1;
    int source_size = 0;

    [[nodiscard]] double at(int output) const { return start + output * step; }
    /// How far the filter reaches, in source pixels.
    [[nodiscard]] double reach() const;
    /// The source pixels that the outputs from `output` on, or before it, depend on.
    [[nodiscard]] int first_for(int output) const;
    [[nodiscard]] int end_for(int output) const;
  };

  [[nodiscard]] static Axis axis(double whole, int origin, int source_size, int size, int start);

  void skip_to(int row);
  void slide_window(int first, int end);
  void resample(Band& band, int rows);

  ReadAhead& source_;
  int channels_;
  PixelSize size_;
  Axis x_, y_;
  PlaneFilter::Kernel kernel_;
  int band_rows_;
  Band window_;
  int window_first_ = 0;  ///< The source row at the top of the window.
  int rows_read_ = 0;
  int rows_written_ = 0;
  Band between_;  ///< One plane, scaled down but not yet across, at two bytes a sample.
  std::optional<PlaneFilter> across_;  ///< Empty where pixels are only copied.
  Bytes scratch_;
};

}  // namespace ribbon::imaging

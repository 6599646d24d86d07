#include "imaging/scaler.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "imaging/planes.h"

// zimg can stream rows itself, but for wide pictures it then asks for each row several times, once
// for each tile. A decoder cannot go back, so each band is a small picture of its own to zimg.
namespace ribbon::imaging {
namespace {

bool is_whole(double value) { return std::abs(value - std::round(value)) < 1e-9; }

/// Smoothing a 180 dpi page up to 360 dpi would only fray its edges.
PlaneFilter::Kernel choose_kernel(bool crisp, double step_x, double step_y) {
  const auto repeats = [](double step) { return step >= 0.25 && step <= 1 && is_whole(1 / step); };
  return crisp && repeats(step_x) && repeats(step_y) ? PlaneFilter::Kernel::nearest
                                                     : PlaneFilter::Kernel::spline36;
}

/// Few enough to stay in the cache, in the groups of 16 that zimg works on.
int choose_band_rows(double source_bytes_per_row, int height) {
  constexpr double source_bytes = 320 * 1024;
  const double groups = std::clamp(source_bytes / source_bytes_per_row / 16, 1.0, 4.0);
  return std::min(height, 16 * static_cast<int>(groups));
}

}  // namespace

double Scaler::Axis::reach() const {
  return step == 1 && is_whole(start) ? 0 : RowRequest::reach(step);
}

int Scaler::Axis::first_for(int output) const {
  return static_cast<int>(std::clamp(std::floor(at(output) - reach()), 0.0, source_size - 1.0));
}

int Scaler::Axis::end_for(int output) const {
  return static_cast<int>(std::clamp(std::ceil(at(output) + reach()), 1.0, 1.0 * source_size));
}

Scaler::Axis Scaler::axis(double whole, int origin, int source_size, int size, int start) {
  return {whole * start / size - origin, whole / size, source_size};
}

Scaler::Scaler(ReadAhead& source, const RowRequest& request)
    : source_(source),
      channels_(source.layout().channels),
      size_{request.region.width, request.region.height},
      x_(axis(source.layout().whole.width, source.layout().left, source.layout().size.width,
              request.size.width, request.region.x)),
      y_(axis(source.layout().whole.height, source.layout().top, source.layout().size.height,
              request.size.height, request.region.y)),
      kernel_(choose_kernel(request.crisp, x_.step, y_.step)),
      band_rows_(choose_band_rows(y_.step * x_.step * size_.width * channels_, size_.height)),
      window_({x_.end_for(size_.width) - x_.first_for(0),
               static_cast<int>(
                   std::min<double>(y_.source_size, band_rows_ * y_.step + 2 * y_.reach() + 3))},
              channels_),
      between_({2 * window_.width(), band_rows_}, 1) {
  if (x_.reach() == 0 && y_.reach() == 0) return;
  // Designing this filter costs more than running it on a band, so all bands share it.
  across_ = PlaneFilter::horizontal({window_.width(), band_rows_},
                                    {x_.start - x_.first_for(0), x_.step, size_.width}, kernel_);
}

int Scaler::next(Band& band) {
  const int rows = std::min(band_rows_, size_.height - rows_written_);
  if (rows == 0) {
    // Damage in the part that is cropped away is damage all the same.
    skip_to(y_.source_size);
    return 0;
  }
  slide_window(y_.first_for(rows_written_), y_.end_for(rows_written_ + rows));
  if (across_) {
    resample(band, rows);
  } else {
    for (int c = 0; c < channels_; ++c) {
      copy_plane({window_.row(c), window_.stride()}, {band.row(c), band.stride()},
                 {size_.width, rows});
    }
  }
  rows_written_ += rows;
  return rows;
}

void Scaler::skip_to(int row) {
  while (rows_read_ < row) {
    rows_read_ +=
        static_cast<int>(source_.take(row - rows_read_).size() / source_.layout().row_bytes());
  }
}

void Scaler::slide_window(int first, int end) {
  skip_to(first);
  for (int c = 0; c < channels_ && first < rows_read_; ++c) {
    std::memmove(window_.row(c), window_.row(c, first - window_first_),
                 static_cast<std::size_t>(rows_read_ - first) * window_.stride());
  }
  window_first_ = first;
  const int row_bytes = static_cast<int>(source_.layout().row_bytes());
  while (rows_read_ < end) {
    const ByteView pixels = source_.take(end - rows_read_);
    const int rows = static_cast<int>(pixels.size()) / row_bytes;
    window_.split(&pixels[x_.first_for(0) * channels_], row_bytes, channels_, rows_read_ - first,
                  rows);
    rows_read_ += rows;
  }
}

void Scaler::resample(Band& band, int rows) {
  const PlaneFilter down =
      PlaneFilter::vertical({window_.width(), rows_read_ - window_first_},
                            {y_.at(rows_written_) - window_first_, y_.step, rows}, kernel_);
  for (int c = 0; c < channels_; ++c) {
    down.run(window_, c, between_, 0, scratch_);
    across_->run(between_, 0, band, c, scratch_);
  }
}

}  // namespace ribbon::imaging

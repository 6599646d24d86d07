#include "imaging/scaler.h"

#include <fmt/core.h>
#include <libyuv/planar_functions.h>
#include <zimg.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "core/error.h"

// zimg can stream rows itself, but for wide pictures it then asks for each row several times, once
// for each tile. A decoder cannot go back, so each band is a small picture of its own to zimg.
namespace ribbon::imaging {
namespace {

void check_zimg(bool succeeded) {
  if (succeeded) return;
  std::array<char, 256> message{};
  zimg_get_last_error(message.data(), message.size());
  throw DocumentError(fmt::format(
      "The picture cannot be scaled ({}). Send it in a more usual size.", message.data()));
}

zimg_image_format plane_format(int width, int height) {
  zimg_image_format format;
  zimg_image_format_default(&format, ZIMG_API_VERSION);
  format.width = width;
  format.height = height;
  format.pixel_type = ZIMG_PIXEL_BYTE;
  // Nothing is clipped to the range. It only makes the widening to 16 bits a plain shift.
  format.pixel_range = ZIMG_RANGE_LIMITED;
  return format;
}

bool is_whole(double value) { return std::abs(value - std::round(value)) < 1e-9; }

/// Enough rows to make up for designing the filters, and few enough to stay in the cache.
int choose_band_rows(double source_bytes_per_row, int height) {
  constexpr double source_bytes = 1 << 20;
  return std::min(height,
                  static_cast<int>(std::clamp(source_bytes / source_bytes_per_row, 16., 128.)));
}

}  // namespace

double Scaler::Axis::reach() const {
  constexpr double spline36_lobes = 3;
  return step == 1 && is_whole(start) ? 0 : spline36_lobes * std::max(step, 1.0) + 1;
}

int Scaler::Axis::first_for(int output) const {
  return static_cast<int>(std::clamp(std::floor(at(output) - reach()), 0.0, source_size - 1.0));
}

int Scaler::Axis::end_for(int output) const {
  return static_cast<int>(std::clamp(std::ceil(at(output) + reach()), 1.0, 1.0 * source_size));
}

Scaler::Scaler(ReadAhead& source, const RowRequest& request)
    : source_(source),
      channels_(source.layout().channels),
      size_{request.region.width, request.region.height},
      x_{source.layout().whole.width * request.region.x / request.size.width - source.layout().left,
         source.layout().whole.width / request.size.width, source.layout().size.width},
      y_{source.layout().whole.height * request.region.y / request.size.height -
             source.layout().top,
         source.layout().whole.height / request.size.height, source.layout().size.height},
      // Smoothing a 180 dpi page up to 360 would only fray its edges.
      repeat_pixels_(request.crisp && is_whole(1 / x_.step) && is_whole(1 / y_.step) &&
                     std::min(x_.step, y_.step) >= 0.25 && std::max(x_.step, y_.step) <= 1),
      band_rows_(choose_band_rows(y_.step * x_.step * size_.width * channels_, size_.height)),
      window_({x_.end_for(size_.width) - x_.first_for(0),
               static_cast<int>(
                   std::min<double>(y_.source_size, band_rows_ * y_.step + 2 * y_.reach() + 3))},
              channels_) {}

int Scaler::next(Band& band) {
  const int rows = std::min(band_rows_, size_.height - rows_written_);
  if (rows == 0) {
    // Damage in the part that is cropped away is damage all the same.
    skip_to(y_.source_size);
    return 0;
  }
  slide_window(y_.first_for(rows_written_), y_.end_for(rows_written_ + rows));
  if (x_.reach() == 0 && y_.reach() == 0) {
    for (int c = 0; c < channels_; ++c) {
      libyuv::CopyPlane(window_.row(c), window_.stride(), band.row(c), band.stride(), size_.width,
                        rows);
    }
  } else {
    resample(band, rows);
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
  zimg_image_format from = plane_format(window_.width(), rows_read_ - window_first_);
  from.active_region = {x_.start - x_.first_for(0), y_.at(rows_written_) - window_first_,
                        x_.step * size_.width, y_.step * rows};
  const zimg_image_format to = plane_format(size_.width, rows);
  zimg_graph_builder_params parameters;
  zimg_graph_builder_params_default(&parameters, ZIMG_API_VERSION);
  parameters.resample_filter = repeat_pixels_ ? ZIMG_RESIZE_POINT : ZIMG_RESIZE_SPLINE36;
  const Handle<zimg_filter_graph, zimg_filter_graph_free> graph(
      zimg_filter_graph_build(&from, &to, &parameters));
  check_zimg(graph != nullptr);

  constexpr std::size_t alignment = 64;
  std::size_t needed = 0;
  check_zimg(zimg_filter_graph_get_tmp_size(graph.get(), &needed) == ZIMG_ERROR_SUCCESS);
  scratch_.resize(std::max(scratch_.size(), needed + alignment));
  void* scratch = scratch_.data();
  std::size_t room = scratch_.size();
  std::align(alignment, needed, scratch, room);

  for (int c = 0; c < channels_; ++c) {
    const zimg_image_buffer_const in{ZIMG_API_VERSION,
                                     {{window_.row(c), window_.stride(), ZIMG_BUFFER_MAX}}};
    const zimg_image_buffer out{ZIMG_API_VERSION, {{band.row(c), band.stride(), ZIMG_BUFFER_MAX}}};
    check_zimg(zimg_filter_graph_process(graph.get(), &in, &out, scratch, nullptr, nullptr, nullptr,
                                         nullptr) == ZIMG_ERROR_SUCCESS);
  }
}

}  // namespace ribbon::imaging

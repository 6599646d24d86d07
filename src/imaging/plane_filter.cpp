#include "imaging/plane_filter.h"

#include <fmt/format.h>
#include <zimg.h>

#include <algorithm>
#include <array>

#include "core/error.h"

namespace ribbon::imaging {
namespace {

void check_zimg(bool succeeded) {
  if (succeeded) return;
  std::array<char, 256> message{};
  zimg_get_last_error(message.data(), message.size());
  throw DocumentError(fmt::format(
      "The picture cannot be scaled ({}). Send it in a more usual size.", message.data()));
}

zimg_image_format plane_format(PixelSize size, zimg_pixel_type_e type) {
  zimg_image_format format;
  zimg_image_format_default(&format, ZIMG_API_VERSION);
  format.width = size.width;
  format.height = size.height;
  format.pixel_type = type;
  // Nothing is clipped to the range. It only makes the widening to 16 bits a plain shift.
  format.pixel_range = ZIMG_RANGE_LIMITED;
  return format;
}

zimg_filter_graph* build_graph(const zimg_image_format& from, const zimg_image_format& to,
                               PlaneFilter::Kernel kernel) {
  zimg_graph_builder_params parameters;
  zimg_graph_builder_params_default(&parameters, ZIMG_API_VERSION);
  parameters.resample_filter =
      kernel == PlaneFilter::Kernel::nearest ? ZIMG_RESIZE_POINT : ZIMG_RESIZE_SPLINE36;
  parameters.cpu_type = ZIMG_CPU_AUTO_64B;
  return zimg_filter_graph_build(&from, &to, &parameters);
}

}  // namespace

PlaneFilter PlaneFilter::vertical(PixelSize input, Sampling rows, Kernel kernel) {
  zimg_image_format from = plane_format(input, ZIMG_PIXEL_BYTE);
  from.active_region = {0, rows.start, 1.0 * input.width, rows.step * rows.count};
  return PlaneFilter(
      build_graph(from, plane_format({input.width, rows.count}, ZIMG_PIXEL_WORD), kernel));
}

PlaneFilter PlaneFilter::horizontal(PixelSize input, Sampling columns, Kernel kernel) {
  zimg_image_format from = plane_format(input, ZIMG_PIXEL_WORD);
  from.active_region = {columns.start, 0, columns.step * columns.count, 1.0 * input.height};
  return PlaneFilter(
      build_graph(from, plane_format({columns.count, input.height}, ZIMG_PIXEL_BYTE), kernel));
}

PlaneFilter::PlaneFilter(zimg_filter_graph* graph) : graph_(graph) { check_zimg(graph != nullptr); }

void PlaneFilter::release(zimg_filter_graph* graph) { zimg_filter_graph_free(graph); }

void PlaneFilter::run(Band& from, int from_plane, Band& to, int to_plane, Bytes& scratch) const {
  std::size_t needed = 0;
  check_zimg(zimg_filter_graph_get_tmp_size(graph_.get(), &needed) == ZIMG_ERROR_SUCCESS);
  scratch.resize(std::max(scratch.size(), needed + Band::alignment));
  void* start = scratch.data();
  std::size_t room = scratch.size();
  std::align(Band::alignment, needed, start, room);

  const zimg_image_buffer_const in{ZIMG_API_VERSION,
                                   {{from.row(from_plane), from.stride(), ZIMG_BUFFER_MAX}}};
  const zimg_image_buffer out{ZIMG_API_VERSION, {{to.row(to_plane), to.stride(), ZIMG_BUFFER_MAX}}};
  check_zimg(zimg_filter_graph_process(graph_.get(), &in, &out, start, nullptr, nullptr, nullptr,
                                       nullptr) == ZIMG_ERROR_SUCCESS);
}

}  // namespace ribbon::imaging

#pragma once

#include "core/bytes.h"
#include "core/handle.h"
#include "imaging/band.h"

struct zimg_filter_graph;

namespace ribbon::imaging {

/// A zimg graph that resamples one plane along one axis. Between the two axes, samples have 16
/// bits.
class PlaneFilter {
 public:
  enum class Kernel { spline36, nearest };

  /// Output pixel n covers `start + n * step` to one step further, in input pixels.
  struct Sampling {
    double start = 0;
    double step = 1;
    int count = 0;
  };

  /// From 8 bits to 16.
  [[nodiscard]] static PlaneFilter vertical(PixelSize input, Sampling rows, Kernel kernel);
  /// From 16 bits to 8.
  [[nodiscard]] static PlaneFilter horizontal(PixelSize input, Sampling columns, Kernel kernel);

  /// `scratch` is working memory, kept by the caller between calls.
  void run(Band& from, int from_plane, Band& to, int to_plane, Bytes& scratch) const;

 private:
  explicit PlaneFilter(zimg_filter_graph* graph);
  static void release(zimg_filter_graph* graph);

  Handle<zimg_filter_graph, release> graph_;
};

}  // namespace ribbon::imaging

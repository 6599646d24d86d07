#include "drivers/mitsubishi/color_table.h"

namespace ribbon::mitsubishi {

Image through_color_table(const Image& picture, const ColorTable& table) {
  constexpr int step = 16;  // Input levels from one node to the next.
  constexpr int red_stride = 3;
  constexpr int green_stride = red_stride * ColorTable::side;
  constexpr int blue_stride = green_stride * ColorTable::side;
  const auto mix = [](int low, int high, int level) {
    return low * step + (high - low) * (level % step);
  };

  Image result(picture.size(), 3);
  const ByteView reds = picture.plane(0);
  const ByteView greens = picture.plane(1);
  const ByteView blues = picture.plane(2);
  for (int channel = 0; channel < 3; ++channel) {
    const std::span<std::uint8_t> out = result.plane(channel);
    for (std::size_t i = 0; i < out.size(); ++i) {
      const std::uint8_t* corner =
          &table.nodes[reds[i] / step * red_stride + greens[i] / step * green_stride +
                       blues[i] / step * blue_stride + 2 - channel];
      const auto edge = [&](int at) { return mix(corner[at], corner[at + red_stride], reds[i]); };
      const auto face = [&](int at) { return mix(edge(at), edge(at + green_stride), greens[i]); };
      constexpr int scale = step * step * step;
      out[i] = static_cast<std::uint8_t>((mix(face(0), face(blue_stride), blues[i]) + scale / 2) /
                                         scale);
    }
  }
  return result;
}

}  // namespace ribbon::mitsubishi

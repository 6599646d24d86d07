#include "imaging/matrix_transform.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ribbon::imaging {
namespace {

// A sum has 16 bits. It runs from -1.5 to 2.5, as wide gamuts pass sRGB at both ends.
constexpr int light_bits = 16;
constexpr int full_light = 1 << 14;
constexpr int no_light = full_light * 3 / 2;

double srgb_to_linear(double level) {
  return level <= 0.04045 ? level / 12.92 : std::pow((level + 0.055) / 1.055, 2.4);
}

}  // namespace

bool MatrixTransform::suits(const Contributions& light) {
  for (std::size_t part = 0; part < 3; ++part) {
    float least = 0;
    float most = 0;
    for (const auto& levels : light) {
      const auto [low, high] =
          std::minmax_element(levels.begin(), levels.end(),
                              [part](const auto& a, const auto& b) { return a[part] < b[part]; });
      least += (*low)[part];
      most += (*high)[part];
    }
    if (!(least > -1.49F && most < 2.49F)) return false;
  }
  return true;
}

MatrixTransform::MatrixTransform(const Contributions& light) : encoded_(1 << light_bits, 255) {
  for (std::size_t channel = 0; channel < 3; ++channel) {
    for (std::size_t level = 0; level < 256; ++level) {
      // A negative part borrows from its neighbour, and the sum pays it back.
      for (const float part : light[channel][level]) {
        std::uint64_t& packed = packed_[channel][level];
        packed = (packed << light_bits) + std::llround(part * full_light) + no_light / 3;
      }
    }
  }
  auto from = encoded_.begin();
  for (int level = 0; level < 255; ++level) {
    const double limit = std::ceil(srgb_to_linear((level + 0.5) / 255) * full_light);
    const auto to = encoded_.begin() + no_light + static_cast<int>(limit);
    std::fill(std::exchange(from, to), to, level);
  }
}

void MatrixTransform::apply(Band& band, int rows) {
  const std::uint8_t* encoded = encoded_.data();
  const int width = band.width();
  for (int y = 0; y < rows; ++y) {
    std::uint8_t* red = band.row(0, y);
    std::uint8_t* green = band.row(1, y);
    std::uint8_t* blue = band.row(2, y);
    for (int x = 0; x < width; ++x) {
      const std::uint64_t sum = packed_[0][red[x]] + packed_[1][green[x]] + packed_[2][blue[x]];
      red[x] = encoded[static_cast<std::uint16_t>(sum >> 2 * light_bits)];
      green[x] = encoded[static_cast<std::uint16_t>(sum >> light_bits)];
      blue[x] = encoded[static_cast<std::uint16_t>(sum)];
    }
  }
}

}  // namespace ribbon::imaging

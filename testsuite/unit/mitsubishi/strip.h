#pragma once

#include <random>

#include "drivers/mitsubishi/energy.h"
#include "drivers/mitsubishi/raster.h"

namespace ribbon::mitsubishi {

using EnergyRows = std::vector<std::vector<int>>;

/// The energies for a picture of any size, which lies under the head upside down.
inline EnergyRows energies_of(const Image& picture, Dye dye,
                              const std::function<void(Raster&, const EnergySink&)>& process) {
  const Format format{"", 0, 0, picture.width(), picture.height(), Turn::half};
  Raster raster(format, format.rows, {{&picture, 0}}, dye);
  EnergyRows rows;
  process(raster, [&rows](auto row) { rows.emplace_back(row.begin(), row.end()); });
  return rows;
}

/// The highest average of 32 rows in one column. No block can average more.
inline double hottest_run(const EnergyRows& rows) {
  int hottest = 0;
  for (std::size_t x = 0; x < rows.front().size(); ++x) {
    int sum = 0;
    for (std::size_t y = 0; y < rows.size(); ++y) {
      sum += rows[y][x] - (y >= 32 ? rows[y - 32][x] : 0);
      hottest = std::max(hottest, sum);
    }
  }
  return hottest / 32.0;
}

/// Bars and blocks, mostly black or white, since edges ask for the most energy.
inline Image harsh_picture(PixelSize size, unsigned seed) {
  std::mt19937 random(seed);
  const auto below = [&random](int limit) { return static_cast<int>(random() % limit); };
  Image picture(size, 3);
  for (int bar = 0; bar < 40; ++bar) {
    const int left = below(2) * below(size.width);
    const int width = 1 + below(size.width - left);
    const int top = below(size.height);
    const int bottom = std::min(size.height, top + 1 + below(1 << below(9)));
    const int level = below(4) == 0 ? below(256) : 255 * below(2);
    for (int channel = 0; channel < 3; ++channel) {
      for (int y = top; y < bottom; ++y) std::fill_n(&picture.row(channel, y)[left], width, level);
    }
  }
  return picture;
}

}  // namespace ribbon::mitsubishi

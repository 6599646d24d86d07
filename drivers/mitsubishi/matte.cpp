#include "drivers/mitsubishi/matte.h"

#include <algorithm>
#include <array>
#include <random>

namespace ribbon::mitsubishi {
namespace {

void built_in_grain(const MatteLevels& grain, int columns, int rows, const EnergySink& sink) {
  std::array<std::uint16_t, 64> levels{};
  levels.fill(grain.low);
  std::fill_n(std::fill_n(levels.begin(), 42, grain.high), 2, grain.middle);

  std::mt19937_64 random;  // Its fixed start makes a job's bytes repeatable.
  std::uint64_t bits = 0;
  std::vector<std::uint16_t> energies(columns);
  for (int row = 0; row < rows; ++row) {
    for (int x = 0; x < columns; ++x) {
      bits = x % 8 == 0 ? random() : bits >> 8;
      energies[x] = levels[bits % levels.size()];
    }
    sink(energies);
  }
}

}  // namespace

void matte_energies(const MattePattern* pattern, const MatteLevels& grain, int columns, int rows,
                    const EnergySink& sink) {
  if (pattern == nullptr) return built_in_grain(grain, columns, rows, sink);
  for (int row = 0; row < rows; ++row) sink(pattern->row(row).first(columns));
}

}  // namespace ribbon::mitsubishi

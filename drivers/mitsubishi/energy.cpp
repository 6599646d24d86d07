#include "drivers/mitsubishi/energy.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ribbon::mitsubishi {
namespace {

/// A fit to the energies that the vendor's processing gives to flat areas.
struct ToneCurve {
  float white;
  float black;
  float toe;  ///< The steep rise next to white.
  float bow;  ///< The sag of the mid-tones.

  [[nodiscard]] float energy(int level) const {
    const float dark = static_cast<float>(255 - level) / 255;
    return white + (black - white) * dark + toe * (1 - std::exp(-dark / 0.04F) - dark) +
           bow * (dark * dark - dark);
  }
};

struct Tuning {
  std::array<ToneCurve, 3> curves;
  float gain;  ///< The share of (wanted - stored) heat that is added.
  float ceiling;
};

constexpr Tuning fine_tuning{
    {{{4000, 39300, 3000, 16700}, {4000, 39300, 4900, 21300}, {4000, 39300, 3900, 21100}}},
    0.25F,
    sustained_energy};
constexpr Tuning super_fine_tuning{
    {{{3680, 36500, 3000, 16900}, {3760, 36900, 4800, 20400}, {3760, 37400, 4100, 22300}}},
    0.20F,
    44000};
constexpr Tuning ultra_fine_tuning{
    {{{4000, 37900, 5400, 17100}, {5180, 38900, 6000, 19800}, {4000, 39200, 6700, 21300}}},
    0.10F,
    44000};

/// The share of the difference between a dot's energy and the stored heat that one row stores.
constexpr float uptake = 1.0F / 200;

const Tuning& tuning_for(Speed speed) {
  if (speed == Speed::fine) return fine_tuning;
  return speed == Speed::super_fine ? super_fine_tuning : ultra_fine_tuning;
}

/// `heat` and `next_heat` have a spare value before the first dot and after the last.
void heat_row(const Tuning& tuning, int columns, const float* __restrict wanted,
              const float* __restrict heat, float* __restrict next_heat,
              std::uint16_t* __restrict energies) {
  const float gain = tuning.gain;
  const float ceiling = tuning.ceiling;
  for (int x = 0; x < columns; ++x) {
    const float stored = (heat[x] + heat[x + 1] + heat[x + 2]) * (1.0F / 3);
    const float energy = std::min(std::max(wanted[x] + gain * (wanted[x] - stored), 0.0F), ceiling);
    next_heat[x + 1] = stored + (energy - stored) * uptake;
    energies[x] = static_cast<std::uint16_t>(energy);
  }
  next_heat[0] = next_heat[1];
  next_heat[columns + 1] = next_heat[columns];
}

}  // namespace

void built_in_energies(Raster& raster, Speed speed, Dye dye, const EnergySink& sink) {
  const Tuning& tuning = tuning_for(speed);
  const ToneCurve& tone = tuning.curves.at(static_cast<int>(dye));
  std::array<float, 256> curve{};
  for (int level = 0; level < 256; ++level) curve[level] = tone.energy(level);

  const int columns = raster.columns();
  std::vector<float> wanted(columns);
  std::vector<float> heat(columns + 2, tone.white);
  std::vector<float> next_heat(columns + 2);
  std::vector<std::uint16_t> energies(columns);
  for (int row = 0; row < raster.rows(); ++row) {
    const ByteView levels = raster.next_row();
    for (int x = 0; x < columns; ++x) wanted[x] = curve[levels[x]];
    heat_row(tuning, columns, wanted.data(), heat.data(), next_heat.data(), energies.data());
    heat.swap(next_heat);
    sink(energies);
  }
}

}  // namespace ribbon::mitsubishi

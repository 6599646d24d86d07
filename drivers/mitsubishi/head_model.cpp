#include "drivers/mitsubishi/head_model.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ribbon::mitsubishi {
namespace {

constexpr int bins = 128;
constexpr float full_scale = 65535;

int bin_of(float energy) { return static_cast<int>(std::min(std::abs(energy) / 512, bins - 1.0F)); }

float within_full_scale(float energy) { return std::min(std::max(energy, 0.0F), full_scale); }

/// A row of values whose first and last repeat a little way past its ends.
class PaddedRow {
 public:
  PaddedRow(int columns, float fill) : values_(columns + 2 * margin, fill) {}

  [[nodiscard]] float* dots() { return &values_[margin]; }
  void repeat_edges() {
    std::fill_n(values_.begin(), margin, values_[margin]);
    std::fill_n(values_.rbegin(), margin, values_.rbegin()[margin]);
  }

 private:
  static constexpr int margin = 3;
  std::vector<float> values_;
};

/// The curve's energies for the rows around the one being printed.
class RowWindow {
 public:
  static constexpr int reach = 5;

  RowWindow(Raster& raster, const HeatTable::Column& curve)
      : raster_(raster), curve_(curve), ring_(2 * reach + 1, PaddedRow(raster.columns(), 0)) {}

  /// The first and last rows repeat.
  const float* row(int index) {
    index = std::clamp(index, 0, raster_.rows() - 1);
    for (; loaded_ <= index; ++loaded_) {
      PaddedRow& slot = ring_[loaded_ % ring_.size()];
      const ByteView levels = raster_.next_row();
      std::transform(levels.begin(), levels.end(), slot.dots(),
                     [curve = curve_.data()](std::uint8_t level) { return curve[level]; });
      slot.repeat_edges();
    }
    return ring_[index % ring_.size()].dots();
  }

 private:
  Raster& raster_;
  const HeatTable::Column& curve_;
  std::vector<PaddedRow> ring_;
  int loaded_ = 0;
};

/// Lets a dot pass the sustained energy only briefly, as the vendor's model does at an edge. Any
/// run of `overdrive_block` rows gets at most that many sustained rows and one full allowance.
class OverdriveGuard {
 public:
  explicit OverdriveGuard(int columns) : allowance_(columns, full_allowance) {}

  void limit(std::span<std::uint16_t> energies) {
    for (std::size_t x = 0; x < energies.size(); ++x) {
      const int available = sustained_energy + allowance_[x];
      const int energy = std::min<int>(energies[x], available);
      allowance_[x] = std::min(full_allowance, available - energy);
      energies[x] = static_cast<std::uint16_t>(energy);
    }
  }

 private:
  static constexpr int full_allowance = overdrive_block * (overdrive_energy - sustained_energy);
  std::vector<int> allowance_;
};

bool is_uniform(const HeatTable::Column& column) {
  return std::adjacent_find(column.begin(), column.end(), std::not_equal_to()) == column.end();
}

/// The weights for the difference between a dot and one of its neighbours.
struct Tap {
  int down;
  int across;
  float positive;
  float negative;

  [[nodiscard]] float weigh(float difference) const {
    return negative * difference + (positive - negative) * std::max(difference, 0.0F);
  }
};

/// The edge boost and the sharpening together, less the neighbours that have no weight. Their
/// number is even, since two are quicker in one pass.
std::vector<Tap> taps_of(const HeatTable& table, int sharpening) {
  constexpr int reach = RowWindow::reach;
  std::vector<Tap> taps;
  for (int j = 0; j <= 2 * reach; ++j) {
    taps.push_back({j - reach, 0, table.edge_positive[j], table.edge_negative[j]});
  }
  for (int entry = 0; sharpening > 0 && entry < 8; ++entry) {
    const int cell = entry < 4 ? entry : entry + 1;
    const int down = cell / 3 - 1;
    const int across = cell % 3 - 1;
    Tap& tap = across == 0 ? taps[reach + down] : taps.emplace_back(Tap{down, across, 0, 0});
    const float weight = table.sharpening[8 * (sharpening - 1) + entry];
    tap.positive += weight;
    tap.negative += weight;
  }
  std::erase_if(taps, [](const Tap& tap) {
    return (tap.down == 0 && tap.across == 0) || (tap.positive == 0 && tap.negative == 0);
  });
  taps.resize(taps.size() + taps.size() % 2);
  return taps;
}

/// Scales a difference in heat by a factor that goes by its sign and its bin.
struct BinnedFactor {
  BinnedFactor(const HeatTable::Column& cooling, const HeatTable::Column& heating)
      : positive(cooling.data()), negative(heating.data()) {}
  float operator()(float x) const { return x * (x >= 0 ? positive : negative)[bin_of(x)]; }

  const float* positive;
  const float* negative;
};

/// The same for columns that are uniform, in a form that the compiler can vectorise.
struct UniformFactor {
  UniformFactor(const HeatTable::Column& cooling, const HeatTable::Column& heating)
      : positive(cooling.front()), negative(heating.front()) {}
  float operator()(float x) const { return x * (x >= 0 ? positive : negative); }

  float positive;
  float negative;
};

/// The gains for the sag of the power supply, and for the end of the print.
class SupplyGain {
 public:
  SupplyGain(const HeatTable& table, int columns) : table_(table), bin_(columns) {}

  /// `drive` is within the full scale, and is spoiled.
  void apply(std::span<float> drive, int rows_left, std::span<std::uint16_t> energies) {
    std::transform(drive.begin(), drive.end(), bin_.begin(), [](float energy) {
      return static_cast<std::uint16_t>(static_cast<int>(energy) / 512);
    });
    const std::array<float, bins> gains = gains_by_bin(table_.taper[std::min(100, rows_left)]);
    for (std::size_t x = 0; x < drive.size(); ++x) drive[x] *= gains[bin_[x]];
    std::transform(drive.begin(), drive.end(), energies.begin(), [](float energy) {
      return static_cast<std::uint16_t>(within_full_scale(energy));
    });
  }

 private:
  [[nodiscard]] std::array<int, bins> dots_by_bin() const {
    // Neighbours mostly share a bin, and with one tally each count would wait for the last.
    constexpr std::size_t lanes = 4;
    std::array<std::array<int, bins>, lanes> tallies{};
    std::size_t x = 0;
    for (; x + lanes <= bin_.size(); x += lanes) {
      for (std::size_t lane = 0; lane < lanes; ++lane) ++tallies[lane][bin_[x + lane]];
    }
    for (; x < bin_.size(); ++x) ++tallies[0][bin_[x]];
    std::array<int, bins> dots{};
    for (const auto& tally : tallies) {
      std::transform(dots.begin(), dots.end(), tally.begin(), dots.begin(), std::plus());
    }
    return dots;
  }

  std::array<float, bins> gains_by_bin(float taper) {
    const std::array<int, bins> dots = dots_by_bin();
    int firing = static_cast<int>(bin_.size());
    int bin_sum = 0;
    for (int bin = 0; bin < bins; ++bin) bin_sum += bin * dots[bin];
    const float row_gain =
        taper * load_change_gain(static_cast<float>(bin_sum) / static_cast<float>(firing));

    std::array<float, bins> gains{};
    float gain_sum = 0;
    for (int bin = 0; firing > 0; firing -= dots[bin++]) {
      gain_sum += table_.load_gain[255 * firing / head_dots];
      gains[bin] = row_gain * gain_sum / static_cast<float>(bin + 1);
    }
    return gains;
  }

  float load_change_gain(float load) {
    if (std::exchange(first_row_, false)) loads_.fill(load);
    loads_ = {load, loads_[0], loads_[1], loads_[2]};
    float change = 0;
    for (int age = 0; age < 3; ++age) {
      change += table_.load_change[2 + age] * (loads_[age] - loads_[age + 1]);
    }
    return 1 + change / table_.load_change[change < 0 ? 1 : 0];
  }

  const HeatTable& table_;
  std::vector<std::uint16_t> bin_;
  bool first_row_ = true;
  std::array<float, 4> loads_{};  ///< The mean bin of this row and of the three before it.
};

template <typename Factor>
class HeadModel {
 public:
  HeadModel(Raster& raster, const HeatTable& table, Dye dye, int sharpening)
      : table_(table),
        row_offset_(table.row_offset.at(static_cast<int>(dye))),
        taps_(taps_of(table, std::clamp(sharpening, 0, sharpening_sets))),
        columns_(raster.columns()),
        rows_(raster.rows()),
        window_(raster, table.curve.at(static_cast<int>(dye))),
        heat_(columns_, table.curve.at(static_cast<int>(dye)).back()),
        unblurred_(columns_, 0),
        drive_(columns_),
        supply_(table, columns_) {}

  void run(const EnergySink& sink) {
    OverdriveGuard guard(columns_);
    std::vector<std::uint16_t> energies(columns_);
    for (int row = 0; row < rows_; ++row) {
      offset_stored_heat(row);
      for (std::size_t tap = 0; tap < taps_.size(); tap += 2) {
        add_differences(row, taps_[tap], taps_[tap + 1]);
      }
      store_heat(row_offset_[row]);
      spread_heat();
      supply_.apply(drive_, rows_ - 1 - row, energies);
      guard.limit(energies);
      sink(energies);
    }
  }

 private:
  void offset_stored_heat(int row) {
    const Factor kept(table_.kept_cooling, table_.kept_heating);
    const Factor gain(table_.gain_cooling, table_.gain_heating);
    const float* wanted = window_.row(row);
    for (int x = 0; x < columns_; ++x) drive_[x] = wanted[x] - gain(kept(heat_[x] - wanted[x]));
  }

  void add_differences(int row, Tap first, Tap second) {
    const float* wanted = window_.row(row);
    const float* one = window_.row(row + first.down) + first.across;
    const float* other = window_.row(row + second.down) + second.across;
    for (int x = 0; x < columns_; ++x) {
      drive_[x] += first.weigh(wanted[x] - one[x]) + second.weigh(wanted[x] - other[x]);
    }
  }

  /// The row's offset is added afterwards, since the model does not count it as heat.
  void store_heat(float offset) {
    const Factor kept(table_.kept_cooling, table_.kept_heating);
    float* next = unblurred_.dots();
    for (int x = 0; x < columns_; ++x) {
      const float drive = drive_[x];
      next[x] = drive + kept(heat_[x] - drive);
      drive_[x] = within_full_scale(drive + offset);
    }
    unblurred_.repeat_edges();
  }

  void spread_heat() {
    // Far beyond any real heat: it only keeps an unstable table from reaching infinity.
    constexpr float bound = 1e7;
    const std::array<float, 4> blur{table_.blur[0], table_.blur[1], table_.blur[2], table_.blur[3]};
    const float* next = unblurred_.dots();
    for (int x = 0; x < columns_; ++x) {
      float sum = 2 * blur[0] * next[x];
      for (int reach = 1; reach < 4; ++reach) {
        sum += blur[reach] * (next[x - reach] + next[x + reach]);
      }
      heat_[x] = std::min(std::max(sum, -bound), bound);
    }
  }

  const HeatTable& table_;
  const HeatTable::Column& row_offset_;
  std::vector<Tap> taps_;
  int columns_;
  int rows_;
  RowWindow window_;
  std::vector<float> heat_;
  PaddedRow unblurred_;
  std::vector<float> drive_;
  SupplyGain supply_;
};

void run_model(Raster& raster, const HeatTable& table, Dye dye, int sharpening,
               const EnergySink& sink) {
  if (is_uniform(table.kept_cooling) && is_uniform(table.kept_heating) &&
      is_uniform(table.gain_cooling) && is_uniform(table.gain_heating)) {
    HeadModel<UniformFactor>(raster, table, dye, sharpening).run(sink);
  } else {
    HeadModel<BinnedFactor>(raster, table, dye, sharpening).run(sink);
  }
}

#ifdef __x86_64__
/// The same arithmetic, eight dots at a time instead of four.
[[gnu::target("avx2"), gnu::flatten]] void run_model_with_avx2(Raster& raster,
                                                               const HeatTable& table, Dye dye,
                                                               int sharpening,
                                                               const EnergySink& sink) {
  run_model(raster, table, dye, sharpening, sink);
}
#endif

}  // namespace

void head_energies(Raster& raster, const HeatTable& table, Dye dye, int sharpening,
                   const EnergySink& sink) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2"))
    return run_model_with_avx2(raster, table, dye, sharpening, sink);
#endif
  run_model(raster, table, dye, sharpening, sink);
}

}  // namespace ribbon::mitsubishi

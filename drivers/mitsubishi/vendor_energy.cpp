#include "drivers/mitsubishi/vendor_energy.h"

#include <algorithm>
#include <cmath>

namespace ribbon::mitsubishi {
namespace {

constexpr int bins = 128;
constexpr float full_scale = 65535;

int bin_of(float energy) { return static_cast<int>(std::min(std::abs(energy) / 512, bins - 1.0F)); }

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
                     [this](std::uint8_t level) { return curve_[level]; });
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

class HeadModel {
 public:
  HeadModel(Raster& raster, const HeatTable& table, Dye dye, int sharpening)
      : table_(table),
        row_offset_(table.row_offset.at(static_cast<int>(dye))),
        sharpening_(std::clamp(sharpening, 0, sharpening_sets)),
        columns_(raster.columns()),
        rows_(raster.rows()),
        window_(raster, table.curve.at(static_cast<int>(dye))),
        heat_(columns_, table.curve.at(static_cast<int>(dye)).back()),
        unblurred_(columns_, 0),
        drive_(columns_) {}

  void compute(int row, std::span<std::uint16_t> energies) {
    offset_stored_heat(row);
    boost_edges(row);
    if (sharpening_ > 0) sharpen(row);
    store_heat();
    for (float& drive : drive_) drive = std::clamp(drive + row_offset_[row], 0.0F, full_scale);
    const std::array<float, bins> gains = supply_gains(row);
    for (int x = 0; x < columns_; ++x) {
      const float energy = drive_[x] * gains[bin_of(drive_[x])];
      energies[x] = static_cast<std::uint16_t>(std::clamp(energy, 0.0F, full_scale));
    }
  }

 private:
  /// What is left of a surplus of heat after one row.
  [[nodiscard]] float kept(float surplus) const {
    return surplus * (surplus >= 0 ? table_.kept_cooling : table_.kept_heating)[bin_of(surplus)];
  }

  void offset_stored_heat(int row) {
    const float* wanted = window_.row(row);
    for (int x = 0; x < columns_; ++x) {
      const float excess = kept(heat_[x] - wanted[x]);
      const auto& gain = excess >= 0 ? table_.gain_cooling : table_.gain_heating;
      drive_[x] = wanted[x] - excess * gain[bin_of(excess)];
    }
  }

  void add_difference(const float* wanted, const float* other, float positive, float negative) {
    for (int x = 0; x < columns_; ++x) {
      const float difference = wanted[x] - other[x];
      drive_[x] += difference * (difference >= 0 ? positive : negative);
    }
  }

  void boost_edges(int row) {
    for (int j = 0; j <= 2 * RowWindow::reach; ++j) {
      add_difference(window_.row(row), window_.row(row + j - RowWindow::reach),
                     table_.edge_positive[j], table_.edge_negative[j]);
    }
  }

  void sharpen(int row) {
    int entry = 8 * (sharpening_ - 1);
    for (const int down : {-1, 0, 1}) {
      for (const int across : {-1, 0, 1}) {
        if (down == 0 && across == 0) continue;
        const float weight = table_.sharpening[entry++];
        add_difference(window_.row(row), window_.row(row + down) + across, weight, weight);
      }
    }
  }

  void store_heat() {
    float* next = unblurred_.dots();
    for (int x = 0; x < columns_; ++x) next[x] = drive_[x] + kept(heat_[x] - drive_[x]);
    unblurred_.repeat_edges();
    // Far beyond any real heat: it only keeps an unstable table from reaching infinity.
    constexpr float bound = 1e7;
    const std::array<float, 4> blur{table_.blur[0], table_.blur[1], table_.blur[2], table_.blur[3]};
    for (int x = 0; x < columns_; ++x) {
      float sum = 0;
      for (int reach = 0; reach < 4; ++reach) {
        sum += blur[reach] * (next[x - reach] + next[x + reach]);
      }
      heat_[x] = std::clamp(sum, -bound, bound);
    }
  }

  /// The gain for a dot in each bin: for the sag of the supply, and for the end of the print.
  std::array<float, bins> supply_gains(int row) {
    std::array<int, bins> dots_in_bin{};
    int bin_sum = 0;
    for (const float drive : drive_) {
      ++dots_in_bin[bin_of(drive)];
      bin_sum += bin_of(drive);
    }
    const float taper = table_.taper[std::min(100, rows_ - 1 - row)];
    const float row_gain =
        taper * load_change_gain(row, static_cast<float>(bin_sum) / static_cast<float>(columns_));

    std::array<float, bins> gains{};
    int firing = columns_;
    float gain_sum = 0;
    for (int bin = 0; bin < bins; ++bin) {
      gain_sum += table_.load_gain[255 * firing / head_dots];
      gains[bin] = row_gain * gain_sum / static_cast<float>(bin + 1);
      firing -= dots_in_bin[bin];
    }
    return gains;
  }

  float load_change_gain(int row, float load) {
    if (row == 0) loads_.fill(load);
    loads_ = {load, loads_[0], loads_[1], loads_[2]};
    float change = 0;
    for (int age = 0; age < 3; ++age) {
      change += table_.load_change[2 + age] * (loads_[age] - loads_[age + 1]);
    }
    return 1 + change / table_.load_change[change < 0 ? 1 : 0];
  }

  const HeatTable& table_;
  const HeatTable::Column& row_offset_;
  int sharpening_;
  int columns_;
  int rows_;
  RowWindow window_;
  std::vector<float> heat_;
  PaddedRow unblurred_;
  std::vector<float> drive_;
  std::array<float, 4> loads_{};  ///< The mean bin of this row and of the three before it.
};

}  // namespace

void vendor_energies(Raster& raster, const HeatTable& table, Dye dye, int sharpening,
                     const EnergySink& sink) {
  HeadModel model(raster, table, dye, sharpening);
  OverdriveGuard guard(raster.columns());
  std::vector<std::uint16_t> energies(raster.columns());
  for (int row = 0; row < raster.rows(); ++row) {
    model.compute(row, energies);
    guard.limit(energies);
    sink(energies);
  }
}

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

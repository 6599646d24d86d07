#pragma once

#include <optional>

#include "core/bytes.h"
#include "simulators/mitsubishi/tones.h"

namespace ribbon::simulators::d70_family {

/// One pass of the head over the paper: energies in, the levels that they print out.
class DyePass {
 public:
  /// `plane` is 0 for yellow, 1 for magenta and 2 for cyan.
  DyePass(const Tones& tones, int plane, int columns);

  void print_row(std::span<const std::uint16_t> energies, std::span<std::uint8_t> levels);

 private:
  const Tones& tones_;
  Bytes level_by_heat_;
  std::vector<float> elements_;  ///< The heat of each, which lags behind its energy.
  std::vector<float> stored_;
  std::vector<float> unspread_;
  std::vector<int> steps_;
};

/// Looks in a plane for a 32 x 32 block that averages more than 50,000.
class OverdriveWatch {
 public:
  explicit OverdriveWatch(int columns);

  /// The left column of such a block that ends in this row.
  std::optional<int> add_row(std::span<const std::uint16_t> energies);

 private:
  std::vector<std::uint16_t> recent_rows_;
  std::vector<int> column_totals_;
  int rows_seen_ = 0;
};

}  // namespace ribbon::simulators::d70_family

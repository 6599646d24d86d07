#pragma once

#include <array>

#include "core/bytes.h"
#include "imaging/profile.h"

namespace ribbon::imaging {

/// Converts to sRGB from a space that is three curves and a matrix, as Display P3 and Adobe RGB
/// are. Nearly every phone photo needs this, and Little CMS takes as long over it as the decoding.
class MatrixTransform : public ColorTransform {
 public:
  /// In linear sRGB, the light that each level of each channel adds.
  using Contributions = std::array<std::array<std::array<float, 3>, 256>, 3>;

  /// Whether every sum of contributions is within the range that this can hold.
  [[nodiscard]] static bool suits(const Contributions& light);
  explicit MatrixTransform(const Contributions& light);

  void apply(Band& band, int rows) override;

 private:
  /// Red, green and blue light side by side, so that one addition sums all three.
  std::array<std::array<std::uint64_t, 256>, 3> packed_{};
  Bytes encoded_;  ///< The sRGB level for each sum.
};

}  // namespace ribbon::imaging

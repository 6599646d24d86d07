#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace ribbon::document {

/// The codes of ITU-T H.273 that matter here.
namespace h273 {
inline constexpr int bt2020_primaries = 9;
inline constexpr int display_p3_primaries = 12;
inline constexpr int pq_transfer = 16;
inline constexpr int hlg_transfer = 18;
}  // namespace h273

/// Takes a picture in PQ or HLG to sRGB. Paper is the reference white of ITU-R BT.2408: 203 cd/m²,
/// or 75 % in HLG. Room for anything brighter is made only if the picture has some.
class ToneMap {
 public:
  using Coded = std::array<unsigned, 3>;

  ToneMap(int transfer, int primaries, int bits);

  /// Call this for pixels from all over the picture, then settle(), before to_srgb().
  void survey(Coded pixel);
  void settle();
  [[nodiscard]] std::array<std::uint8_t, 3> to_srgb(Coded pixel) const;

 private:
  using Light = std::array<float, 3>;

  /// In sRGB's primaries, with 1 for paper.
  [[nodiscard]] Light light_of(Coded pixel) const;

  std::array<Light, 3> to_srgb_primaries_;
  std::vector<float> linear_;
  std::vector<std::uint8_t> encoded_;
  std::vector<std::uint64_t> brightness_counts_;
  float peak_ = 1;
};

}  // namespace ribbon::document

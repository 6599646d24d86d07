#include "imaging/overlay.h"

#include <algorithm>

namespace ribbon::imaging {
namespace {

/// Runs are made of whole blocks, so that a speckled frame does not have a run for each speck.
constexpr int run_block = 32;

bool is_transparent(ByteView opacity) {
  std::uint8_t any = 0;
  for (const std::uint8_t sample : opacity) any |= sample;
  return any == 0;
}

/// What the picture takes away from white shows as far as the artwork lets it through.
void blend_run(const std::uint8_t* on_white, const std::uint8_t* opacity,
               std::span<std::uint8_t> picture) {
  for (std::uint8_t& sample : picture) {
    const auto product = static_cast<std::uint16_t>((255 - sample) * (255 - *opacity++) + 128);
    const auto taken = static_cast<std::uint8_t>((product + (product >> 8)) >> 8);
    sample = static_cast<std::uint8_t>(std::max(*on_white++, taken) - taken);
  }
}

}  // namespace

Overlay::Overlay(const Image& artwork) {
  std::size_t pixels = 0;
  for (int y = 0; y < artwork.height(); ++y) {
    const ByteView opacity = artwork.row(opacity_plane, y);
    for (int x = 0; x < artwork.width(); x += run_block) {
      const int length = std::min(run_block, artwork.width() - x);
      if (is_transparent(opacity.subspan(x, length))) continue;
      if (runs_.empty() || runs_.back().y != y || runs_.back().x + runs_.back().length != x)
        runs_.push_back({x, y, 0});
      runs_.back().length += length;
      pixels += length;
    }
  }
  for (int c = 0; c < artwork_channels; ++c) {
    planes_[c].reserve(pixels);
    for (const Run& run : runs_) {
      const ByteView samples = artwork.row(c, run.y).subspan(run.x, run.length);
      planes_[c].insert(planes_[c].end(), samples.begin(), samples.end());
    }
  }
}

void Overlay::lay_over(Image& image) const {
  for (int c = 0; c < image.channels(); ++c) {
    std::size_t at = 0;
    for (const Run& run : runs_) {
      blend_run(&planes_[c][at], &planes_[opacity_plane][at],
                image.row(c, run.y).subspan(run.x, run.length));
      at += run.length;
    }
  }
}

}  // namespace ribbon::imaging

#include "imaging/caption.h"

#include <algorithm>
#include <cstdlib>
#include <optional>

#include "imaging/geometry.h"

namespace ribbon::imaging {
namespace {

/// The spread of levels within which a ground counts as plain.
constexpr int plain_spread = 48;

int caption_height(const Canvas& canvas) {
  const int short_side = std::min(canvas.paper.width, canvas.paper.height);
  return std::max(short_side / 13, millimetres(5).dots(canvas.resolution.y));
}

/// The lightness of `area`, if it is plain.
std::optional<int> plain_tone(const Image& image, PixelRect area) {
  constexpr int weights[] = {3, 6, 1};
  const int channels = std::min(image.channels(), 3);
  int tone = 0;
  for (int c = 0; c < channels; ++c) {
    std::uint8_t darkest = 255;
    std::uint8_t lightest = 0;
    for (int y = area.y; y < bottom_of(area); ++y) {
      for (const std::uint8_t sample : image.row(c, y).subspan(area.x, area.width)) {
        darkest = std::min(darkest, sample);
        lightest = std::max(lightest, sample);
      }
    }
    if (lightest - darkest > plain_spread) return std::nullopt;
    tone += (channels == 1 ? 10 : weights[c]) * (darkest + lightest) / 2;
  }
  return tone / 10;
}

/// Each pixel becomes the most covered of those within `reach` of it, across and down.
Image thickened(Image letters, int reach) {
  for (int pass = 0; pass < 2; ++pass) {
    Image thick = letters;
    const ByteView from = letters.plane(0);
    const std::span<std::uint8_t> to = thick.plane(0);
    for (int rows = 1; rows <= std::min(reach, letters.height() - 1); ++rows) {
      const std::size_t apart = static_cast<std::size_t>(rows) * letters.width();
      for (std::size_t at = apart; at < to.size(); ++at)
        to[at] = std::max(to[at], from[at - apart]);
      for (std::size_t at = apart; at < to.size(); ++at)
        to[at - apart] = std::max(to[at - apart], from[at]);
    }
    letters = turned(std::move(thick), pass == 0 ? 1 : 3);
  }
  return letters;
}

void paint(const Image& coverage, PixelRect box, int ink, Image& image) {
  for (int c = 0; c < image.channels(); ++c) {
    for (int y = 0; y < box.height; ++y) {
      const std::uint8_t* cover = coverage.row(0, y).data();
      for (std::uint8_t& sample : image.row(c, box.y + y).subspan(box.x, box.width)) {
        sample = static_cast<std::uint8_t>((sample * (255 - *cover) + ink * *cover + 127) / 255);
        ++cover;
      }
    }
  }
}

}  // namespace

PixelRect caption_box(const Canvas& canvas, PixelRect picture) {
  const int height = caption_height(canvas);
  const PixelRect sure = overlap(canvas.safe, all_of(canvas.size));
  PixelRect area = grown(overlap(picture, sure), -height / 6, -height / 6);
  if (area.width < 4 * height || area.height < height) area = sure;
  return overlap({area.x, bottom_of(area) - height, area.width, height}, sure);
}

PixelRect caption_box(const Canvas& canvas, const Frame& frame) {
  const PixelRect on_picture = caption_box(canvas, frame.window);
  const int end = std::min(bottom_of(canvas.safe), canvas.size.height);
  PixelRect best{on_picture.x, 0, on_picture.width, 0};
  PixelRect stretch = best;
  std::optional<int> first_tone;
  for (int y = bottom_of(frame.window); y < end; ++y) {
    const std::optional<int> tone = plain_tone(frame.artwork, {best.x, y, best.width, 1});
    if (!tone || !first_tone || std::abs(*tone - *first_tone) > plain_spread / 2) {
      first_tone = tone;
      stretch = {best.x, y, best.width, 0};
    }
    if (tone && ++stretch.height > best.height) best = stretch;
  }
  if (3 * best.height < 2 * on_picture.height) return on_picture;
  const int height = std::min(best.height, on_picture.height);
  return {best.x, best.y + (best.height - height) / 2, best.width, height};
}

void ink_letters(const Image& letters, int x, int y, Image& image) {
  const PixelRect box = moved(all_of(letters.size()), x, y);
  const std::optional<int> ground = plain_tone(image, box);
  if (!ground) {
    const int reach = std::max(1, std::min(box.width, box.height) / 32);
    paint(thickened(letters, reach), box, 0, image);
  }
  paint(letters, box, ground && *ground >= 128 ? 0 : 255, image);
}

}  // namespace ribbon::imaging

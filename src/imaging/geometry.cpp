#include "imaging/geometry.h"

#include <cmath>
#include <utility>

#include "imaging/planes.h"

namespace ribbon::imaging {

Canvas turned(Canvas canvas, int turns) {
  canvas.paper = turned(canvas.paper, canvas.size, turns);
  canvas.safe = turned(canvas.safe, canvas.size, turns);
  canvas.size = turned(canvas.size, turns);
  if (turns % 2 != 0) std::swap(canvas.resolution.x, canvas.resolution.y);
  return canvas;
}

Image turned(Image image, int turns) {
  if (turns == 0) return image;
  Image result = Image::for_overwrite(turned(image.size(), turns), image.channels());
  for (int c = 0; c < image.channels(); ++c) {
    const SourceRows downwards{image.row(c, 0).data(), image.width()};
    const SourceRows upwards{image.row(c, image.height() - 1).data(), -image.width()};
    const TargetRows from_top{result.row(c, 0).data(), result.width()};
    const TargetRows from_bottom{result.row(c, result.height() - 1).data(), -result.width()};
    if (turns == 1) transpose_plane(upwards, from_top, image.size());
    if (turns == 2) mirror_plane(upwards, from_top, image.size());
    if (turns == 3) transpose_plane(downwards, from_bottom, image.size());
  }
  return result;
}

void draw_reduced(const Image& source, PixelRect from, Image& target, PixelRect to) {
  for (int channel = 0; channel < target.channels(); ++channel) {
    for (int y = 0; y < to.height; ++y) {
      const int top = std::max(0, from.y + y * from.height / to.height);
      const int bottom = std::min(source.height(), from.y + (y + 1) * from.height / to.height);
      for (int x = 0; x < to.width; ++x) {
        const int left = std::max(0, from.x + x * from.width / to.width);
        const int right = std::min(source.width(), from.x + (x + 1) * from.width / to.width);
        int sum = 0;
        int count = 0;
        for (int row = top; row < bottom; ++row) {
          const ByteView samples = source.row(channel, row);
          for (int column = left; column < right; ++column, ++count) sum += samples[column];
        }
        target.row(channel, to.y + y)[to.x + x] =
            static_cast<std::uint8_t>(count > 0 ? sum / count : 255);
      }
    }
  }
}

Image reduced(const Image& source, PixelRect area, double scale) {
  const auto scaled = [&](int pixels) {
    return std::max(1, static_cast<int>(std::lround(pixels * scale)));
  };
  Image small({scaled(area.width), scaled(area.height)}, source.channels());
  draw_reduced(source, area, small, all_of(small.size()));
  return small;
}

Image cut_out(const Image& image, PixelRect area) {
  Image part = Image::for_overwrite(size_of(area), image.channels());
  for (int c = 0; c < image.channels(); ++c) {
    copy_plane({&image.row(c, area.y)[area.x], image.width()}, {part.plane(c).data(), area.width},
               part.size());
  }
  return part;
}

void paste(const Image& part, int x, int y, Image& image) {
  for (int c = 0; c < image.channels(); ++c) {
    copy_plane({part.plane(c).data(), part.width()}, {&image.row(c, y)[x], image.width()},
               part.size());
  }
}

void fill(Image& image, PixelRect area, std::uint8_t gray) {
  area = overlap(area, all_of(image.size()));
  if (area.width == 0) return;
  for (int c = 0; c < image.channels(); ++c) {
    for (int y = area.y; y < bottom_of(area); ++y)
      std::fill_n(&image.row(c, y)[area.x], area.width, gray);
  }
}

}  // namespace ribbon::imaging

#include "imaging/color.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace ribbon::imaging {
namespace {

/// Both curves hold black and white in place, so paper stays clean and highlights keep their
/// detail.
std::uint8_t adjusted_tone(int level, const Adjustments& adjustments) {
  const double bright = std::pow(level / 255.0, std::exp2(-adjustments.brightness / 100.0));
  const double slope = std::exp2(adjustments.contrast / 100.0);
  const double rising = std::pow(bright, slope);
  return static_cast<std::uint8_t>(
      std::lround(255 * rising / (rising + std::pow(1 - bright, slope))));
}

/// JPEG's weights, in 256ths.
int luma(int red, int green, int blue) { return (77 * red + 150 * green + 29 * blue + 128) >> 8; }

template <typename Change>
void for_each_pixel(Band& band, int rows, const Change& change) {
  const int width = band.width();
  for (int y = 0; y < rows; ++y) {
    std::uint8_t* first = band.row(0, y);
    std::uint8_t* second = band.row(1, y);
    std::uint8_t* third = band.row(2, y);
    std::uint8_t* fourth = band.row(3, y);
    for (int x = 0; x < width; ++x) change(first[x], second[x], third[x], fourth[x]);
  }
}

void plain_cmyk_to_rgb(Band& band, int rows) {
  for_each_pixel(band, rows, [](auto& cyan, auto& magenta, auto& yellow, auto& black) {
    const auto light = [&](int ink) {
      return static_cast<std::uint8_t>(((255 - ink) * (255 - black) + 127) / 255);
    };
    cyan = light(cyan);
    magenta = light(magenta);
    yellow = light(yellow);
  });
}

void saturate(Band& band, int rows, int percent) {
  const int gain = (100 + percent) * 256 / 100;
  for_each_pixel(band, rows, [gain](auto& red, auto& green, auto& blue, auto&) {
    const int gray = luma(red, green, blue);
    const auto spread = [&](int sample) {
      return static_cast<std::uint8_t>(
          std::clamp(gray + (((sample - gray) * gain + 128) >> 8), 0, 255));
    };
    red = spread(red);
    green = spread(green);
    blue = spread(blue);
  });
}

}  // namespace

ColorConverter::ColorConverter(const ColorSpace& space, int source_channels, int canvas_channels,
                               const Ticket& ticket)
    : source_channels_(source_channels),
      gray_(source_channels == 1 || canvas_channels == 1 || ticket.color_mode != ColorMode::color),
      saturation_(gray_ ? 0 : ticket.adjustments.saturation) {
  const Adjustments& adjustments = ticket.adjustments;
  const bool toned = adjustments.brightness != 0 || adjustments.contrast != 0;
  const bool tagged = !std::holds_alternative<std::monostate>(space);
  const bool profiled = canvas_channels == 3 && !adjustments.printer_profile.empty();

  // With nothing to do in sRGB, colours beyond it can go straight to the printer.
  if (profiled && !gray_ && !toned && saturation_ == 0 && tagged) {
    from_source_ = make_transform(space, source_channels, adjustments.printer_profile);
    if (from_source_) return;
  }
  from_source_ = make_transform(space, source_channels, {});
  if (profiled) to_printer_ = make_transform({}, 3, adjustments.printer_profile);

  const bool gray_profile = from_source_ && source_channels == 1;
  if (!toned && !gray_profile) return;
  // A gray picture has only 256 colours, so its profile becomes part of the curve.
  Band ramp({256, 1}, 3);
  std::iota(ramp.row(0), ramp.row(0) + ramp.width(), 0);
  if (gray_profile) std::exchange(from_source_, nullptr)->apply(ramp, 1);
  std::transform(ramp.row(0), ramp.row(0) + ramp.width(), curve_.emplace().begin(),
                 [&](int level) { return adjusted_tone(level, adjustments); });
}

int ColorConverter::apply(Band& band, int rows) {
  if (from_source_) {
    from_source_->apply(band, rows);
  } else if (source_channels_ == 4) {
    plain_cmyk_to_rgb(band, rows);
  }
  if (gray_ && source_channels_ > 1) {
    for_each_pixel(band, rows, [](auto& red, auto& green, auto& blue, auto&) {
      red = static_cast<std::uint8_t>(luma(red, green, blue));
    });
  }
  const int channels = gray_ ? 1 : 3;
  for (int c = 0; curve_ && c < channels; ++c) {
    for (int y = 0; y < rows; ++y) {
      for (std::uint8_t& sample : std::span(band.row(c, y), band.width()))
        sample = (*curve_)[sample];
    }
  }
  if (saturation_ != 0) saturate(band, rows, saturation_);
  if (!to_printer_) return channels;

  if (gray_) {
    for_each_pixel(band, rows,
                   [](auto& red, auto& green, auto& blue, auto&) { green = blue = red; });
  }
  to_printer_->apply(band, rows);
  return 3;
}

}  // namespace ribbon::imaging

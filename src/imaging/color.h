#pragma once

#include <array>

#include "core/ticket.h"
#include "imaging/band.h"
#include "imaging/profile.h"

namespace ribbon::imaging {

/// Takes a picture's samples to the printer's: its own profile, the owner's adjustments, gray if
/// asked for, then the printer's profile. A step that would change nothing is left out.
class ColorConverter {
 public:
  /// The planes that a band needs for apply().
  static constexpr int planes = 4;

  /// Throws OptionError.
  ColorConverter(const ColorSpace& space, int source_channels, int canvas_channels,
                 const Ticket& ticket);

  /// Converts the top `rows` rows in place. Returns 1 if the result is the first plane, as gray,
  /// and 3 if it is RGB.
  int apply(Band& band, int rows);

 private:
  using Curve = std::array<std::uint8_t, 256>;

  int source_channels_;
  bool gray_;
  int saturation_;
  std::unique_ptr<ColorTransform> from_source_;
  std::optional<Curve> curve_;
  std::unique_ptr<ColorTransform> to_printer_;
};

}  // namespace ribbon::imaging

#pragma once

#include <array>

#include "drivers/selphy/models.h"

namespace ribbon::selphy {

/// One sheet in the printer's language, cut where the printer must be waited for.
struct Sheet {
  /// The init block. The CP820 family needs no pacing, so there it is the whole job.
  Bytes opening;
  std::vector<Bytes> planes;  ///< Each with its header.
};

/// `page` is upright RGB, of the size that canvas_for() gives.
Sheet encode_sheet(const Format& format, const Image& page);
/// The same bytes, in pieces and without being held.
void write_sheet(const Format& format, const Image& page, const ByteSink& sink);

/// What follows each sheet once it is done. Empty for most families.
Bytes footer(Family family);

/// Clears an error, and drops the sheet that is under way.
inline constexpr std::array<std::uint8_t, 12> reset_command{0x40, 0x10};

}  // namespace ribbon::selphy

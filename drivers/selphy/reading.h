#pragma once

#include <array>
#include <optional>

#include "drivers/common/fault.h"
#include "drivers/selphy/models.h"

namespace ribbon::selphy {

/// The reply to any read.
using Frame = std::array<std::uint8_t, 12>;

enum class Phase {
  idle,
  feeding,
  /// Some families go on showing this while they print the plane.
  wants_plane,
  printing,
  /// Or any later state before idle. The ES1 also shows it just after the init block.
  done,
  wants_footer,
};

/// What one frame says.
struct Reading {
  Phase phase = Phase::idle;
  int plane = 0;  ///< The one that is wanted, from 0.
  /// Differs between any two states, and leaves out the bytes that vary for no known reason.
  std::uint32_t step = 0;

  std::optional<Fault> fault;
  /// The fault has halted the printer until a reset. An absent tray, for one, does not.
  bool error = false;
  /// The fault need not be real, so a sheet is tried all the same.
  bool doubtful = false;
  /// The error is one that shows only between sheets, so the sheet before it came out.
  bool between_sheets = false;
  /// The fault is one that a sheet does not get past, such as a jam.
  bool ends_a_sheet = false;
  /// The printer keeps its job through the error, and goes on by itself once it is refilled.
  bool awaits_refill = false;
  bool part_missing = false;  ///< The tray or the ink cassette is out.
  bool last_pass = false;     ///< A CP820, which has no "done", is laying the overcoat.
  bool battery_low = false;

  bool reports_media = false;
  std::optional<Paper> tray;  ///< Nothing if absent or unknown. An ES cassette sets both.
  std::optional<Paper> ribbon;

  /// Idle, and not halted.
  [[nodiscard]] bool at_rest() const { return phase == Phase::idle && !error; }
};

/// Nothing for the frame, not a status, that the CP820 family gives on being plugged in.
std::optional<Reading> decode(Family family, const Frame& frame);

}  // namespace ribbon::selphy

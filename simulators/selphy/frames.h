#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/clock.h"
#include "simulators/selphy/machines.h"

namespace ribbon::simulators::selphy {

using StatusFrame = std::array<std::uint8_t, 12>;

/// One state on a sheet's way through the printer.
struct Stage {
  enum class Role { feed, want, print, done, leave };

  Role role;
  /// Status bytes 0 to 2, and on a CP byte 4.
  std::array<std::uint8_t, 4> head;
  Duration time{};  ///< At real speed.
  int planes = 0;   ///< For `want`: it lasts until this many planes have come.
};

/// The stages from the init block until the printer is idle again.
std::vector<Stage> stages_of(const Machine& machine, bool black_and_white);

/// Everything that a status shows.
struct Condition {
  const Stage* stage = nullptr;  ///< Null while idle.
  std::uint16_t error = 0;
  std::optional<Stock> tray;
  std::optional<Stock> ribbon;
  bool battery_low = false;
  /// Picks the values of the bytes that a host must ignore.
  unsigned whim = 0;
};

StatusFrame frame_of(const Machine& machine, const Condition& condition);

/// What the CP820 and later say first on being plugged in.
inline constexpr StatusFrame greeting{0x34, 0x44, 0x35, 0x31, 1, 0, 1, 0, 1, 0, 0x45, 0};

}  // namespace ribbon::simulators::selphy

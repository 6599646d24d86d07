#pragma once

#include "simulators/common/room.h"

namespace ribbon::simulators {

inline constexpr std::string_view uri_prefix = "sim://";

/// The device behind a sim://NAME?speed=...&media=... URI: a simulator, its room and its cable.
class SimulatedPrinter {
 public:
  /// Its files go in `root`/NAME, which the first connection creates. Throws OptionError for a bad
  /// URI.
  SimulatedPrinter(std::string_view uri, std::string_view driver_name,
                   const std::filesystem::path& root, Factory& make);

  /// Throws TransportError while the printer is unplugged or off. One connection at a time.
  std::unique_ptr<Transport> connect();

  [[nodiscard]] const std::filesystem::path& directory() const { return room_.directory(); }
  [[nodiscard]] const std::vector<Choice>& faults() const { return faults_; }

 private:
  class Cable;

  /// The simulator, if it can be reached now.
  Simulator& reach();

  FileSurroundings room_;
  std::unique_ptr<Simulator> simulator_;
  std::vector<Choice> faults_;
  std::string last_fault_;
};

}  // namespace ribbon::simulators

#pragma once

#include "simulators/common/file_environment.h"

namespace ribbon::simulators {

inline constexpr std::string_view uri_prefix = "sim://";

/// The device behind a sim://NAME?speed=...&media=... URI: a simulator, its environment and its
/// cable.
class SimulatedPrinter {
 public:
  /// Its files go in `root`/NAME, which the first connection creates. Throws OptionError for a bad
  /// URI.
  SimulatedPrinter(std::string_view uri, std::string_view driver_name,
                   const std::filesystem::path& root, Factory& make, Clock& clock = real_clock());

  /// Throws TransportError while the printer is unplugged or off. One connection at a time.
  std::unique_ptr<Transport> connect();

  [[nodiscard]] const std::filesystem::path& directory() const { return environment_.directory(); }
  [[nodiscard]] const std::vector<Choice>& faults() const { return faults_; }

 private:
  class Cable;

  /// The simulator, if it can be reached now.
  Simulator& reach();

  FileEnvironment environment_;
  std::unique_ptr<Simulator> simulator_;
  std::vector<Choice> faults_;
  std::string last_fault_;
};

}  // namespace ribbon::simulators

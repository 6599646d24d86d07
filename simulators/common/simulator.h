#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "core/image.h"
#include "core/option.h"
#include "core/transport.h"

namespace ribbon::simulators {

/// What is outside a simulated printer: its clock, the faults to act out and its output tray.
class Environment {
 public:
  virtual ~Environment() = default;

  virtual Clock& clock() = 0;
  /// The fault to act out now, such as "paper-out". Empty for none.
  virtual std::string fault() = 0;
  /// A finished sheet, held upright.
  virtual void deliver(const Image& sheet) = 0;
  /// A breach of the protocol, in one line.
  virtual void violation(std::string_view what) = 0;
  /// Adds to a figure that tests and benchmarks read, such as "resets" or "idle-seconds".
  virtual void count(std::string_view /*figure*/, double /*amount*/) {}
};

/// The query of a sim:// URI.
struct Settings {
  /// Times real speed. With 0, nothing takes any time.
  double speed = 1;
  /// The PWG name of what is loaded. Empty for the model's usual medium.
  std::string media;
  /// The rest, for the family to read. It throws OptionError for one that it does not know.
  Options others;

  /// How long something takes that takes `real` on the real printer.
  [[nodiscard]] Duration scaled(Duration real) const {
    return speed > 0 ? std::chrono::duration_cast<Duration>(real / speed) : Duration::zero();
  }
};

/// A strict imitation of one printer. It has no thread: each call first catches up with the clock.
/// It lives on across connections, as a printer does.
class Simulator : public Transport {
 public:
  /// The faults that it can act out. "unplugged" and "power-off" are not among them: the port it
  /// sits behind acts those out, through the next two calls.
  [[nodiscard]] virtual std::vector<Choice> faults() const = 0;
  /// The cable was pulled. The printer keeps its power, and finishes what it can by itself.
  virtual void unplug() = 0;
  /// The power was cut. Whatever was under way is lost; the media stay loaded.
  virtual void power_off() = 0;
  /// Prints a whole job file, as `render` writes it, with no pacing and on whatever medium it asks
  /// for. Anything wrong with it, such as an early end, is a violation.
  virtual void replay(ByteView job) = 0;
};

/// Each family has one. It returns null for a driver name of another family.
using Factory = std::unique_ptr<Simulator>(std::string_view driver_name, const Settings& settings,
                                           Environment& environment);

}  // namespace ribbon::simulators

#pragma once

#include "simulators/common/simulator.h"

namespace ribbon::simulators {

/// Holds data to the pace of USB, and measures how long the printer waits for its host beyond that.
/// It counts "idle-seconds" and, for the data that crossed during those waits, "transfer-seconds".
class UsbTiming {
 public:
  static constexpr double bytes_a_second = 25e6;

  UsbTiming(Settings pace, Environment& environment)
      : pace_(std::move(pace)), environment_(environment) {}

  /// Call last in a write that began at `began`. Sleeps until the bytes would have crossed.
  void carry(std::size_t bytes, TimePoint began, const std::stop_token& stop);
  /// The time since `began` went on the simulator's own work, such as drawing a sheet.
  void excuse(TimePoint began);

  /// Since `when` the mechanism can do nothing without its host. Not for a printer's first job.
  void stand_from(TimePoint when);
  /// It has what it needs. Call it after carry(), for the write that brought that.
  void go_on();
  /// It waits for a person instead, so this wait is not counted.
  void forget() { standing_since_.reset(); }

 private:
  Settings pace_;
  Environment& environment_;
  std::optional<TimePoint> standing_since_;
  Duration transfer_{};
  Duration excused_{};
};

}  // namespace ribbon::simulators

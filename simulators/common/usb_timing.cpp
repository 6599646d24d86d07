#include "simulators/common/usb_timing.h"

#include <algorithm>

namespace ribbon::simulators {

using Seconds = std::chrono::duration<double>;

void UsbTiming::carry(std::size_t bytes, TimePoint began, const std::stop_token& stop) {
  constexpr std::size_t one_packet = 512;
  if (bytes <= one_packet) return;  // Quicker than the shortest sleep.
  const Duration crossing = pace_.scaled(
      std::chrono::duration_cast<Duration>(Seconds(static_cast<double>(bytes) / bytes_a_second)));
  const Duration left = began + crossing - environment_.clock().now();
  if (left > Duration::zero()) environment_.clock().sleep(left, stop);
  transfer_ += crossing;
  excuse(began);
}

void UsbTiming::excuse(TimePoint began) {
  if (!standing_since_) return;
  excused_ +=
      std::max(environment_.clock().now() - std::max(began, *standing_since_), Duration::zero());
}

void UsbTiming::stand_from(TimePoint when) {
  standing_since_ = when;
  transfer_ = excused_ = {};
}

void UsbTiming::go_on() {
  if (!standing_since_) return;
  const Duration idle = environment_.clock().now() - *standing_since_ - excused_;
  environment_.count("idle-seconds", Seconds(idle).count());
  environment_.count("transfer-seconds", Seconds(transfer_).count());
  forget();
}

}  // namespace ribbon::simulators

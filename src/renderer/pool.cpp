#include "renderer/pool.h"

#include <algorithm>

namespace ribbon::renderer {
namespace {

/// Half of what a 32-bit process can address.
constexpr std::uint64_t largest_renderer = 2000 * mebibyte;
/// On a desktop computer. A photo from a phone takes a twentieth of it.
constexpr std::chrono::milliseconds quick_time_on_a_desktop{1500};

}  // namespace

Pool::Pool(const Machine& machine)
    : machine_(machine),
      for_resting_(std::min(machine.memory / 8, 128 * mebibyte)),
      budget_(machine.memory - for_resting_,
              std::chrono::ceil<Duration>(quick_time_on_a_desktop * machine.slowness)) {}

Pool& Pool::shared() {
  static Pool pool(measure_machine());
  return pool;
}

std::uint64_t Pool::usual_memory() const {
  const std::uint64_t budget = machine_.memory - for_resting_;
  const std::uint64_t for_paused = std::min(budget / 3, 96 * mebibyte);
  const std::uint64_t working = budget - for_paused;
  const auto at_once = std::clamp<std::uint64_t>(working / (192 * mebibyte), 1, 4);
  return std::min(working / at_once, largest_renderer);
}

std::uint64_t Pool::most_memory() const {
  return std::min(machine_.memory - for_resting_, largest_renderer);
}

void Pool::rest(const void* owner, std::unique_ptr<Child> child) {
  constexpr std::uint64_t kernels_share = 2 * mebibyte;
  const std::uint64_t memory = child->private_memory() + kernels_share;
  if (memory > for_resting_) return;
  const std::lock_guard lock(mutex_);
  resting_.push_front({owner, std::move(child), memory});
  std::uint64_t total = 0;
  resting_.remove_if([&](const Resting& each) { return (total += each.memory) > for_resting_; });
}

std::unique_ptr<Child> Pool::wake(const void* owner) {
  const std::lock_guard lock(mutex_);
  const auto found = std::find_if(resting_.begin(), resting_.end(),
                                  [&](const Resting& each) { return each.owner == owner; });
  if (found == resting_.end()) return nullptr;
  std::unique_ptr<Child> child = std::move(found->child);
  resting_.erase(found);
  return child;
}

}  // namespace ribbon::renderer

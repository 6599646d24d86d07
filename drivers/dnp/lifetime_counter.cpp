#include "drivers/dnp/lifetime_counter.h"

namespace ribbon::dnp {
namespace {

/// Much less than a panel takes, and more than the status may lag behind the counter.
constexpr std::chrono::seconds a_moment{2};

}  // namespace

LifetimeCounter::Step LifetimeCounter::step_for(int size_code, bool is_large) const {
  const auto learnt = steps_.find(size_code);
  if (learnt != steps_.end()) return {learnt->second, learnt->second};
  return {1, is_large ? 2 : 1};
}

void LifetimeCounter::watch(const Reading& before, const Reading& now, int counted, int sent) {
  if (before.status.is_idle()) last_idle_ = before.time;
  const bool stepped = now.lifetime_prints != before.lifetime_prints;
  if (stepped) {
    stepped_at_once_ = last_idle_ && now.time - *last_idle_ < a_moment;
    last_idle_.reset();
    last_step_ = now.time;
  }
  if (sent == 0 || timing_ == Timing::early) return;

  const bool just_stepped = last_step_ && now.time - *last_step_ < a_moment;
  if (now.status.is_printing()) {
    if (last_step_ && !just_stepped && counted > 0 && (counted == sent || stepped_at_once_)) {
      timing_ = Timing::early;
    } else if (last_idle_ && counted == 0 && timing_ == Timing::unknown) {
      timing_ = Timing::probably_late;
    }
  } else if (now.status.is_idle() && stepped && counted == sent &&
             timing_ == Timing::probably_late && before.status.is_printing() &&
             now.time - before.time < a_moment) {
    timing_ = Timing::late;
  }
}

void LifetimeCounter::stop_watching() {
  last_idle_.reset();
  last_step_.reset();
  stepped_at_once_ = false;
}

}  // namespace ribbon::dnp

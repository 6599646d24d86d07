#pragma once

#include <chrono>
#include <functional>

#include "queue/dispatch/claim.h"

namespace ribbon::queue {

/// Says when to give up a wait for a claim's page that begins now: once the claim is stopped. If
/// the job `may_give_way`, a slow page stops it, so that others get the printer.
inline std::function<bool()> give_up_page(Claim& claim, bool may_give_way) {
  // A sender's next try counts as slow from its start, but may well be done in a moment. Renderers
  // work in real time, whatever the queue's clock.
  constexpr std::chrono::milliseconds shortest_wait{300};
  return [&claim, may_give_way, earliest = real_clock().now() + shortest_wait] {
    if (may_give_way && !claim.stop_requested() && claim.rendering.is_slow() &&
        real_clock().now() >= earliest) {
      claim.gave_way = true;
      claim.request_stop(StopCause::pause);
    }
    return claim.stop_requested();
  };
}

}  // namespace ribbon::queue

#include "renderer/budget.h"

#include "core/error.h"

namespace ribbon::renderer {

/// A claim's time in the list.
class Budget::Hold {
 public:
  Hold(Budget& budget, Claim& claim) : budget_(budget), claim_(claim) {
    const std::lock_guard lock(budget_.mutex_);
    budget_.claims_.push_back(&claim_);
    budget_.settle();
  }
  Hold(const Hold&) = delete;
  Hold& operator=(const Hold&) = delete;
  ~Hold() {
    const std::lock_guard lock(budget_.mutex_);
    budget_.claims_.remove(&claim_);
    if (claim_.granted) budget_.free_ += claim_.bytes;
    budget_.settle();
  }

  void wait(const std::stop_token& stop) const {
    std::unique_lock lock(budget_.mutex_);
    if (!budget_.granted_.wait(lock, stop, [this] { return claim_.granted; })) throw Interrupted();
  }

 private:
  Budget& budget_;
  Claim& claim_;
};

void Budget::spend(std::uint64_t bytes, Urgency urgency, const std::stop_token& stop,
                   const std::function<void(const std::stop_token&)>& work) {
  while (true) {
    Claim claim{bytes, urgency};
    const std::stop_callback relay(stop, [&] { claim.stop.request_stop(); });
    const Hold hold(*this, claim);
    hold.wait(stop);
    try {
      return work(claim.stop.get_token());
    } catch (const Interrupted&) {
      if (stop.stop_requested() || !claim.stop.stop_requested()) throw;
    }
  }
}

void Budget::settle() {
  for (const Urgency urgency : {Urgency::print, Urgency::preview}) {
    for (Claim* claim : claims_) {
      if (claim->granted || claim->urgency != urgency) continue;
      if (claim->bytes > free_) {
        for (Claim* other : claims_) {
          if (other->granted && other->urgency > urgency) other->stop.request_stop();
        }
        return;
      }
      free_ -= claim->bytes;
      claim->granted = true;
      granted_.notify_all();
    }
  }
}

}  // namespace ribbon::renderer

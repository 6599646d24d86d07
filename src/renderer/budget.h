#pragma once

#include <condition_variable>
#include <cstdint>
#include <functional>
#include <list>
#include <mutex>
#include <stop_token>

namespace ribbon::renderer {

enum class Urgency { print, preview };

/// The memory that working renderers share. It is held for one request at a time, never while a job
/// waits, so whoever holds some is sure to give it back.
class Budget {
 public:
  explicit Budget(std::uint64_t bytes) : free_(bytes) {}

  /// Waits until `bytes`, at most the whole budget, are free, and holds them while `work` runs.
  /// Prints go first and in order. A preview that is in a print's way is stopped through the token
  /// that `work` gets, and run again later. Throws what `work` throws, or Interrupted.
  void spend(std::uint64_t bytes, Urgency urgency, const std::stop_token& stop,
             const std::function<void(const std::stop_token&)>& work);

 private:
  struct Claim {
    std::uint64_t bytes = 0;
    Urgency urgency = Urgency::print;
    bool granted = false;
    std::stop_source stop;
  };
  class Hold;

  /// Grants what can be granted. Call it with the lock held.
  void settle();

  std::mutex mutex_;
  std::condition_variable_any granted_;
  std::uint64_t free_;
  std::list<Claim*> claims_;  ///< Oldest first.
};

}  // namespace ribbon::renderer

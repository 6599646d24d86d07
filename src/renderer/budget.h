#pragma once

#include <condition_variable>
#include <cstdint>
#include <list>
#include <map>
#include <mutex>
#include <stop_token>
#include <tuple>

#include "core/clock.h"
#include "renderer/priority.h"

namespace ribbon::renderer {

/// The memory that working renderers share, and who gets it next.
///
/// Nobody can tell a slow page before it is drawn, so this is a multilevel feedback queue. A
/// request starts at the top level, and drops one when it has used `quick_time` of the processor,
/// and again at each fourfold of that. Within a level the more urgent goes first, and then the
/// older. A request that stands in the way of a better one is paused, and loses its work only if
/// the memory that it has filled is needed too.
class Budget {
 public:
  class Turn;

  Budget(std::uint64_t bytes, Duration quick_time, const Clock& clock = real_clock())
      : quick_time_(quick_time), clock_(clock), free_(bytes) {}

 private:
  /// A sender, a format, and what it was opened for.
  using Origin = std::tuple<std::string, std::string, Urgency>;

  // Call these with the lock held.
  /// Grants what can be granted, and asks for the room that the best of the others needs.
  void schedule();
  void make_room_for(const Turn& turn);

  const Duration quick_time_;
  const Clock& clock_;
  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::uint64_t free_;
  std::uint64_t arrivals_ = 0;
  std::list<Turn*> turns_;  ///< The best first.
  /// Whose slow page came to nothing, and until when their like start behind everyone else.
  std::map<Origin, TimePoint> demoted_;
};

/// One request's place in the budget, from when it is asked until it is answered or given up. It
/// belongs to one thread. Memory is held only while a renderer works or is paused, never while a
/// job waits, so whoever holds some is sure to give it back.
class Budget::Turn {
 public:
  Turn(Budget& budget, Priority priority, std::string_view format);
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn();

  /// Gives back what it holds, and waits until it has `bytes`, which are at most the whole budget.
  /// Throws Interrupted.
  void acquire(std::uint64_t bytes, const std::stop_token& stop);
  /// Notes more processor time that the request has used, and in what time. True if it must now
  /// pause().
  [[nodiscard]] bool charge(Duration processor_time, Duration elapsed = {});
  /// Gives back all but `filled` bytes, and waits until it has the rest again. False if those are
  /// needed too: then end the renderer, and acquire() anew. Throws Interrupted.
  [[nodiscard]] bool pause(std::uint64_t filled, const std::stop_token& stop);
  /// Says that the time was the page's due, or that the failure was not the document's fault.
  void excuse() { excused_ = true; }

 private:
  friend class Budget;
  enum class State { waiting, running, giving_way, evicted };

  [[nodiscard]] int level() const;
  /// A request gives way to those with a lower one.
  [[nodiscard]] int rank() const;
  bool wait_holding(std::uint64_t bytes, const std::stop_token& stop,
                    std::unique_lock<std::mutex>& lock);

  Budget& budget_;
  const Priority priority_;
  const Origin origin_;
  std::uint64_t arrival_ = 0;
  bool demoted_ = false;
  bool follows_its_like_ = false;  ///< An older request of the same origin is unanswered.
  bool excused_ = false;
  bool was_evicted_ = false;
  State state_ = State::waiting;
  std::uint64_t wanted_ = 0;
  std::uint64_t held_ = 0;
  Duration used_{};
  Duration elapsed_{};  ///< While it ran.
};

}  // namespace ribbon::renderer

#pragma once

#include <map>
#include <optional>

#include "drivers/dnp/monitor.h"

namespace ribbon::dnp {

/// What a printer's lifetime counter can prove. Nobody has published when it steps, or by how much
/// for a pair or a large print, so this learns both by watching the printer.
class LifetimeCounter {
 public:
  /// The values are stored in the crash note.
  enum class Timing {
    unknown,
    early,  ///< It steps while the panel is still being printed.
    probably_late,
    late,  ///< It steps when the panel is out.
  };

  /// By how much one panel may step it.
  struct Step {
    int least = 1;
    int most = 1;
  };

  [[nodiscard]] Timing timing() const { return timing_; }
  void set_timing(Timing timing) { timing_ = timing; }

  [[nodiscard]] Step step_for(int size_code, bool is_large) const;
  void learn_step(int size_code, int amount) { steps_[size_code] = amount; }

  /// Learns the timing from two readings in a row, with no fault and no break between them.
  /// `counted` of the `sent` panels in the printer have stepped it, as of the second.
  void watch(const Reading& before, const Reading& now, int counted, int sent);
  /// What was seen before a fault or a break says nothing about what is seen after it.
  void stop_watching();

 private:
  Timing timing_ = Timing::unknown;
  std::map<int, int> steps_;
  std::optional<TimePoint> last_idle_;  ///< If the counter has not stepped since.
  std::optional<TimePoint> last_step_;
  bool stepped_at_once_ = false;  ///< The last step came right after the printer had been idle.
};

}  // namespace ribbon::dnp

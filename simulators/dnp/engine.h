#pragma once

#include <deque>

#include "simulators/dnp/incoming_job.h"

namespace ribbon::simulators::dnp {

/// The buffers, the mechanism and the media: all that goes on without the host.
class Engine {
 public:
  Engine(const Setup& setup, Environment& environment);

  /// Works until now, and then takes up the fault that is in force.
  void catch_up();
  void start(Job job);
  /// Shows status 1600 until the power is cut.
  void reject_data() { latched_error_ = 1600; }
  void cancel();
  void power_off();

  [[nodiscard]] const std::string& fault() const { return fault_; }
  [[nodiscard]] int status() const;
  [[nodiscard]] int free_buffers() const;
  [[nodiscard]] int buffers_for(const Job& job) const;
  [[nodiscard]] int copies_left() const;
  /// 0 when the ribbon is used up.
  [[nodiscard]] int media_code() const;
  [[nodiscard]] const Roll& roll() const;
  [[nodiscard]] int panels_left() const { return panels_left_; }
  [[nodiscard]] bool half_waits() const { return half_waits_; }
  [[nodiscard]] int lifetime_prints() const { return lifetime_prints_; }

  [[nodiscard]] static std::vector<Choice> faults();

 private:
  /// Returns false if nothing happens before `now`.
  bool step(TimePoint now);
  void begin_panel();
  void finish_panel();
  void change_fault(std::string fault);
  /// An error has stopped the oldest job, which survives or not.
  void interrupt();
  void count_panel(const Job& job);
  [[nodiscard]] int error() const;
  [[nodiscard]] Duration duration_of(const Job& job) const;

  const Setup& setup_;
  Environment& environment_;
  TimePoint time_;
  std::string fault_;
  int latched_error_ = 0;
  bool error_met_ = false;  ///< The error in force has had its effect on the jobs.

  std::deque<Job> jobs_;
  std::optional<TimePoint> printing_since_;
  TimePoint earliest_start_;
  std::optional<TimePoint> idle_since_;  ///< The last panel's end, if nothing has gone wrong since.
  TimePoint last_worked_;
  bool asleep_;
  int jobs_to_ignore_;

  int panels_left_;
  bool half_waits_ = false;
  int lifetime_prints_ = 1000;
};

}  // namespace ribbon::simulators::dnp

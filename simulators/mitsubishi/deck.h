#pragma once

#include "simulators/common/usb_timing.h"
#include "simulators/mitsubishi/errors.h"
#include "simulators/mitsubishi/header.h"
#include "simulators/mitsubishi/job_records.h"

namespace ribbon::simulators::d70_family {

/// What the printer can say of one deck at one moment.
struct DeckReadings {
  std::uint8_t mechanism;
  std::uint8_t temperature;
  ErrorState error_state;
  RibbonKind ribbon;
  int prints_left;
  int lifetime_prints;

  [[nodiscard]] bool open() const {
    return error_state.code == open_while_idle || error_state.code == opened_in_mid_print;
  }
};

/// One mechanism, with its ribbon and the jobs that it has been given.
class Deck {
 public:
  Deck(const Setup& setup, int index, Environment& environment, UsbTiming& timing,
       JobRecords& records);

  static std::vector<Choice> faults();

  void run_until(TimePoint now);
  /// Returns true if that is a change which takes a person: an error, or its cure.
  bool set_fault(std::string_view fault);
  [[nodiscard]] DeckReadings readings() const;
  [[nodiscard]] int jobs_held() const { return static_cast<int>(jobs_.size()); }
  [[nodiscard]] TimePoint last_job_ended() const { return last_job_ended_; }

  void wake();
  void power_off();
  void power_on();
  void forget_power_cut() { power_cut_shown_until_ = {}; }

  /// Takes a job whose data is complete.
  void submit(const Header& header, std::vector<Image> sheets);
  /// Too late once the ribbon has touched the paper.
  void cancel(int id);

 private:
  struct Job {
    Header header;
    std::vector<Image> sheets;
  };

  void start_job();
  void enter_step(int step);
  void use_ribbon(const Header& header);
  void finish_job();
  void end_job(int state);
  void fail_jobs(std::uint8_t code);
  [[nodiscard]] int units_for(const Header& header) const;
  [[nodiscard]] ErrorState error_state() const;
  [[nodiscard]] RibbonKind loaded_ribbon() const;
  [[nodiscard]] TimePoint after(Duration real) const { return time_ + setup_.pace.scaled(real); }

  const Setup& setup_;
  Environment& environment_;
  UsbTiming& timing_;
  JobRecords& records_;
  TimePoint time_;
  std::string fault_;
  ErrorState fault_error_;

  std::deque<Job> jobs_;
  int step_ = 0;  ///< Of the first job; 0 until it starts.
  TimePoint step_ends_;
  TimePoint job_started_;
  TimePoint last_job_ended_;

  RibbonKind ribbon_;
  int prints_left_;
  int lifetime_prints_ = 10;  // Gutenprint takes a new printer to show this many.
  int misfeeds_;

  bool cut_in_mid_print_ = false;
  TimePoint starting_until_;
  TimePoint preheating_until_;
  TimePoint power_cut_shown_until_;
};

}  // namespace ribbon::simulators::d70_family

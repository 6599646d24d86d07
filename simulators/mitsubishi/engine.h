#pragma once

#include <deque>

#include "simulators/mitsubishi/errors.h"
#include "simulators/mitsubishi/setup.h"

namespace ribbon::simulators::d80 {

/// The three bytes of a job's state.
namespace job_state {
inline constexpr int none = 0x000000;
inline constexpr int receiving = 0x100000;
inline constexpr int queued = 0x200000;
inline constexpr int printing = 0x500000;  ///< With the step in the next half byte.
inline constexpr int ended = 0x800000;     ///< With any error code in the second byte.
inline constexpr int bad_header = 0x808000;
inline constexpr int no_memory = 0x808010;
inline constexpr int wrong_media = 0x809000;
inline constexpr int after_failure = 0x809010;
inline constexpr int timed_out = 0x80A000;
inline constexpr int cancelled = 0x80A010;
inline constexpr int disconnected = 0x80A020;
}  // namespace job_state

inline constexpr int memory_banks = 4;

/// What the printer can say of itself at one moment.
struct Readings {
  int banks_in_use;
  bool asleep;
  int sleep_minutes;
  std::uint8_t mechanism;
  std::uint8_t temperature;
  Trouble trouble;
  RibbonKind ribbon;
  int prints_left;
  int lifetime_prints;
  std::string serial_number;
};

/// Everything behind the port: memory, mechanism, ribbon and power.
class Engine {
 public:
  Engine(const Setup& setup, Surroundings& room);

  static std::vector<Choice> faults();

  /// Runs up to the present under the fault as it was, then takes on the fault as it is.
  void catch_up();
  [[nodiscard]] Readings readings() const;

  /// Falls asleep if it has been idle for `grace` longer than its sleep delay.
  void doze(Duration grace);
  void wake();
  void set_sleep_delay(int minutes) { sleep_minutes_ = minutes; }
  void power_off();

  [[nodiscard]] int latest_job() const { return records_.empty() ? 0 : records_.back().id; }
  [[nodiscard]] int state_of(int id) const;
  void record(int id, int state);
  /// Takes a job whose data is complete.
  void submit(const Header& header, std::vector<Image> sheets);
  /// Too late once the ribbon has touched the paper.
  void cancel(int id);

 private:
  struct Job {
    Header header;
    std::vector<Image> sheets;
  };
  struct Record {
    int id;
    int state;
  };

  void run_until(TimePoint now);
  void start_job();
  void enter_step(int step);
  void end_job(int state);
  void fail_jobs(std::uint8_t code);
  void change_fault(std::string fault);
  [[nodiscard]] Trouble trouble() const;
  [[nodiscard]] RibbonKind loaded_ribbon() const;
  [[nodiscard]] TimePoint after(Duration real) const { return time_ + setup_.pace.scaled(real); }

  Setup setup_;
  Surroundings& room_;
  TimePoint time_;
  std::string fault_;
  Trouble fault_trouble_;

  std::deque<Job> jobs_;
  std::deque<Record> records_;
  int step_ = 0;  ///< Of the first job; 0 until it starts.
  TimePoint step_ends_;

  int prints_left_;
  int lifetime_prints_ = 10;  // Gutenprint takes a new printer to show this many.
  int misfeeds_;

  bool powered_ = true;
  bool cut_in_mid_print_ = false;
  bool asleep_;
  int sleep_minutes_;
  TimePoint last_active_;
  TimePoint starting_until_;
  TimePoint preheating_until_;
  TimePoint power_cut_shown_until_;
};

}  // namespace ribbon::simulators::d80

#pragma once

#include "simulators/mitsubishi/deck.h"

namespace ribbon::simulators::d70_family {

inline constexpr int memory_banks = 4;

/// What the printer can say of itself at one moment.
struct Readings {
  int banks_in_use;
  bool asleep;
  int sleep_minutes;
  std::vector<DeckReadings> decks;
};

/// Everything behind the port: memory, decks and power.
class Engine {
 public:
  Engine(const Setup& setup, Environment& environment, UsbTiming& timing);

  [[nodiscard]] std::vector<Choice> faults() const;

  /// Runs up to the present under the fault as it was, then takes on the fault as it is.
  void catch_up();
  [[nodiscard]] Readings readings() const;

  /// Falls asleep if it has been idle for `grace` longer than its sleep delay.
  void doze(Duration grace);
  void wake();
  void set_sleep_delay(int minutes) { sleep_minutes_ = minutes; }
  void power_off();

  [[nodiscard]] int latest_job() const { return records_.latest(); }
  [[nodiscard]] int state_of(int id) const { return records_.state_of(id); }
  void record(int id, int state);
  /// Takes a job whose data is complete.
  void submit(const Header& header, std::vector<Image> sheets);
  void cancel(int id);

 private:
  void run_decks();
  void change_fault(std::string_view fault);

  const Setup& setup_;
  Environment& environment_;
  JobRecords records_;
  std::deque<Deck> decks_;
  TimePoint time_;
  std::string fault_;
  bool powered_ = true;
  bool asleep_;
  int sleep_minutes_;
  TimePoint last_active_;
};

}  // namespace ribbon::simulators::d70_family

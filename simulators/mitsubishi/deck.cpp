#include "simulators/mitsubishi/deck.h"

#include <algorithm>

namespace ribbon::simulators::d70_family {
namespace {

using namespace std::chrono_literals;

// A print has ten steps: loading; a return and a pass for each dye and the overcoat; ejecting.
constexpr int loading_step = 1;
constexpr int yellow_step = 3;
constexpr int ejecting_step = 10;

// No source gives any timing. These make a 4x6 at Fine take about twelve seconds.
constexpr Duration start_up_time = 300ms;
constexpr Duration preheating_time = 2s;
constexpr Duration power_cut_shown_for = 10s;

Duration step_time(int step, const Header& header) {
  if (step == loading_step || step == ejecting_step) return 1500ms;
  if (step % 2 == 0) return 300ms;
  if (header.speed == 0) return header.rows * 1500us;
  return header.rows * (header.speed == 3 ? 2000us : 2600us);
}

constexpr std::string_view cooling_fault = "cooling";
constexpr std::string_view preheating_fault = "preheating";
constexpr std::string_view other_ribbon_fault = "wrong-media";

}  // namespace

Deck::Deck(const Setup& setup, int index, Environment& environment, UsbTiming& timing,
           JobRecords& records)
    : setup_(setup),
      environment_(environment),
      timing_(timing),
      records_(records),
      time_(environment.clock().now()),
      ribbon_(setup.loads.at(index).ribbon),
      prints_left_(setup.loads.at(index).prints_left),
      misfeeds_(index == 0 ? setup.misfeeds : 0) {}

std::vector<Choice> Deck::faults() {
  std::vector<Choice> faults = error_faults();
  faults.push_back({std::string(other_ribbon_fault), "The other ribbon is loaded"});
  faults.push_back({std::string(cooling_fault), "Cooling down"});
  faults.push_back({std::string(preheating_fault), "Preheating"});
  return faults;
}

bool Deck::set_fault(std::string_view fault) {
  if (fault == fault_) return false;
  const std::uint8_t cured = fault_error_.code;
  if (cured == ribbon_count_zero || cured == ribbon_ended) prints_left_ = ribbon_.full_count;
  fault_ = fault;
  fault_error_ = error_for_fault(fault_, step_ > 0);
  if (fault_error_.code != 0) fail_jobs(fault_error_.code);
  timing_.forget();
  run_until(time_);
  return fault_error_.code != 0 || cured != 0;
}

void Deck::run_until(TimePoint now) {
  while (!jobs_.empty()) {
    if (step_ == 0) {
      const TimePoint ready = std::max({time_, starting_until_, preheating_until_});
      if (ready > now || fault_ == cooling_fault || fault_ == preheating_fault) break;
      time_ = ready;
      start_job();
      continue;
    }
    if (step_ends_ > now) break;
    time_ = step_ends_;
    enter_step(step_ + 1);
  }
  time_ = now;
}

int Deck::units_for(const Header& header) const {
  const bool half_waits = prints_left_ % ribbon_.panel_units != 0;
  const bool uses_half = header.layout->half_panel && (half_waits || !header.rewind_inhibited);
  return uses_half ? 1 : ribbon_.panel_units;
}

void Deck::start_job() {
  const Header& header = jobs_.front().header;
  if (!header.layout->prints_on(loaded_ribbon())) {
    end_job(job_state::wrong_media);
  } else if (prints_left_ < units_for(header)) {
    fail_jobs(ribbon_count_zero);
  } else {
    job_started_ = time_;
    enter_step(loading_step);
  }
}

void Deck::enter_step(int step) {
  if (step > ejecting_step) return finish_job();
  const Header& header = jobs_.front().header;
  step_ = step;
  step_ends_ = after(step_time(step, header));
  records_.record(header.id, job_state::printing | step << 12);
  if (step == yellow_step) use_ribbon(header);
}

void Deck::use_ribbon(const Header& header) {
  const int units = units_for(header);
  if (units == ribbon_.panel_units || prints_left_ % ribbon_.panel_units == 0) {
    environment_.count("panels", 1);
  }
  prints_left_ -= units;
  if (misfeeds_ > 0) {
    --misfeeds_;
    fail_jobs(0x0E);  // The ribbon skipped.
  }
}

void Deck::finish_job() {
  if (jobs_.size() == 1) timing_.stand_from(time_);
  const TimePoint began = environment_.clock().now();
  environment_.count("printing-seconds",
                     std::chrono::duration<double>(time_ - job_started_).count());
  for (const Image& sheet : jobs_.front().sheets) environment_.deliver(sheet);
  ++lifetime_prints_;
  end_job(job_state::ended);
  timing_.excuse(began);
}

void Deck::end_job(int state) {
  records_.record(jobs_.front().header.id, state);
  jobs_.pop_front();
  step_ = 0;
  last_job_ended_ = time_;
  if (setup_.renew && prints_left_ < ribbon_.panel_units) prints_left_ = ribbon_.full_count;
}

void Deck::fail_jobs(std::uint8_t code) {
  // Second bytes from 80 up stand for other kinds of ending.
  if (!jobs_.empty()) end_job(job_state::ended | std::min<int>(code, 0x7F) << 8);
  while (!jobs_.empty()) end_job(job_state::after_failure);
}

ErrorState Deck::error_state() const {
  if (fault_error_.code != 0) return fault_error_;
  if (prints_left_ == 0 && step_ == 0) return error_with_code(ribbon_count_zero);
  return time_ < power_cut_shown_until_ ? error_with_code(power_cut) : ErrorState{};
}

RibbonKind Deck::loaded_ribbon() const {
  if (fault_ != other_ribbon_fault) return ribbon_;
  // Each model's first ribbon is a 6x8, and its second a 5x7.
  const bool narrow = ribbon_.size() == ribbon_size::r5x7 || ribbon_.size() == ribbon_size::r3_5x5;
  return setup_.machine.ribbons.at(narrow ? 0 : 1);
}

DeckReadings Deck::readings() const {
  std::uint8_t mechanism = step_ > 0 ? 0x20 : 0x00;
  if (step_ == loading_step) mechanism = 0x30;
  if (step_ == ejecting_step) mechanism = 0x50;
  if (time_ < starting_until_) mechanism = 0x80;

  std::uint8_t temperature = 0x00;
  if (fault_ == preheating_fault || time_ < preheating_until_) temperature = 0x40;
  if (fault_ == cooling_fault) temperature = 0x80;

  const ErrorState shown = error_state();
  const RibbonKind ribbon = loaded_ribbon();
  const bool used_up = shown.code == ribbon_count_zero || shown.code == ribbon_ended;
  const int prints_left = used_up ? 0 : std::min(prints_left_, ribbon.full_count);
  return {mechanism, temperature, shown, ribbon, prints_left, lifetime_prints_};
}

void Deck::wake() {
  starting_until_ = after(start_up_time);
  preheating_until_ = after(preheating_time);
}

void Deck::power_off() {
  cut_in_mid_print_ = step_ > 0;
  fail_jobs(power_cut);
}

void Deck::power_on() {
  starting_until_ = after(start_up_time);
  if (cut_in_mid_print_) power_cut_shown_until_ = after(power_cut_shown_for);
}

void Deck::submit(const Header& header, std::vector<Image> sheets) {
  records_.record(header.id, job_state::queued);
  jobs_.push_back({header, std::move(sheets)});
  if (const std::uint8_t code = error_state().code; code != 0) fail_jobs(code);
  run_until(time_);
}

void Deck::cancel(int id) {
  const auto job = std::find_if(jobs_.begin(), jobs_.end(),
                                [id](const Job& held) { return held.header.id == id; });
  if (job == jobs_.end()) return;
  if (job != jobs_.begin()) {
    records_.record(id, job_state::cancelled);
    jobs_.erase(job);
  } else if (step_ < yellow_step) {
    end_job(job_state::cancelled);
  }
}

}  // namespace ribbon::simulators::d70_family

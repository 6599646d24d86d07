#include "simulators/mitsubishi/engine.h"

#include <algorithm>

namespace ribbon::simulators::d80 {
namespace {

using namespace std::chrono_literals;

// A print has ten steps: loading; a return and a pass for each dye and the overcoat; ejecting.
constexpr int loading_step = 1;
constexpr int yellow_step = 3;
constexpr int ejecting_step = 10;

constexpr std::size_t records_kept = 170;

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

Engine::Engine(const Setup& setup, Surroundings& room)
    : setup_(setup),
      room_(room),
      time_(room.clock().now()),
      prints_left_(setup.prints_left),
      misfeeds_(setup.misfeeds),
      asleep_(setup.asleep),
      sleep_minutes_(setup.sleep_minutes),
      last_active_(time_) {}

std::vector<Choice> Engine::faults() {
  std::vector<Choice> faults{{std::string(other_ribbon_fault), "The other ribbon is loaded"},
                             {std::string(cooling_fault), "Cooling down"},
                             {std::string(preheating_fault), "Preheating"}};
  const std::vector<Choice> errors = error_faults();
  faults.insert(faults.begin(), errors.begin(), errors.end());
  return faults;
}

void Engine::catch_up() {
  const TimePoint now = room_.clock().now();
  run_until(now);
  if (!powered_) {
    powered_ = true;
    last_active_ = now;
    starting_until_ = after(start_up_time);
    if (cut_in_mid_print_) power_cut_shown_until_ = after(power_cut_shown_for);
  }
  if (std::string fault = room_.fault(); fault != fault_) {
    change_fault(std::move(fault));
    run_until(now);
  }
}

void Engine::change_fault(std::string fault) {
  const std::uint8_t cured = fault_trouble_.code;
  if (cured == ribbon_count_zero || cured == ribbon_ended) prints_left_ = setup_.ribbon.full_count;
  fault_ = std::move(fault);
  fault_trouble_ = trouble_for_fault(fault_, step_ > 0);
  if (fault_trouble_.code != 0) fail_jobs(fault_trouble_.code);
  // Someone is at the printer.
  asleep_ = asleep_ && fault_trouble_.code == 0 && cured == 0;
  last_active_ = time_;
}

void Engine::run_until(TimePoint now) {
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

void Engine::start_job() {
  const Layout& layout = *jobs_.front().header.layout;
  if (layout.ribbon.type != loaded_ribbon().type) {
    end_job(job_state::wrong_media);
  } else if (prints_left_ < layout.units) {
    fail_jobs(ribbon_count_zero);
  } else {
    enter_step(loading_step);
  }
}

void Engine::enter_step(int step) {
  const Job& job = jobs_.front();
  if (step > ejecting_step) {
    for (const Image& sheet : job.sheets) room_.deliver(sheet);
    ++lifetime_prints_;
    return end_job(job_state::ended);
  }
  step_ = step;
  step_ends_ = after(step_time(step, job.header));
  record(job.header.id, job_state::printing | step << 12);
  if (step != yellow_step) return;
  prints_left_ -= job.header.layout->units;
  if (misfeeds_ > 0) {
    --misfeeds_;
    fail_jobs(0x0E);  // The ribbon skipped.
  }
}

void Engine::end_job(int state) {
  record(jobs_.front().header.id, state);
  jobs_.pop_front();
  step_ = 0;
  last_active_ = time_;
  if (setup_.renew && prints_left_ < setup_.ribbon.panel_units) {
    prints_left_ = setup_.ribbon.full_count;
  }
}

void Engine::fail_jobs(std::uint8_t code) {
  // Second bytes from 80 up stand for other kinds of ending.
  if (!jobs_.empty()) end_job(job_state::ended | std::min<int>(code, 0x7F) << 8);
  while (!jobs_.empty()) end_job(job_state::after_failure);
}

Trouble Engine::trouble() const {
  if (fault_trouble_.code != 0) return fault_trouble_;
  if (prints_left_ == 0 && step_ == 0) return trouble_with_code(ribbon_count_zero);
  return time_ < power_cut_shown_until_ ? trouble_with_code(power_cut) : Trouble{};
}

RibbonKind Engine::loaded_ribbon() const {
  if (fault_ != other_ribbon_fault) return setup_.ribbon;
  return setup_.ribbon.type == ribbon_6x8.type ? ribbon_5x7 : ribbon_6x8;
}

Readings Engine::readings() const {
  std::uint8_t mechanism = step_ > 0 ? 0x20 : 0x00;
  if (step_ == loading_step) mechanism = 0x30;
  if (step_ == ejecting_step) mechanism = 0x50;
  if (time_ < starting_until_) mechanism = 0x80;

  std::uint8_t temperature = 0x00;
  if (fault_ == preheating_fault || time_ < preheating_until_) temperature = 0x40;
  if (fault_ == cooling_fault) temperature = 0x80;

  const Trouble shown = trouble();
  const RibbonKind ribbon = loaded_ribbon();
  const bool used_up = shown.code == ribbon_count_zero || shown.code == ribbon_ended;
  return {static_cast<int>(jobs_.size()),
          asleep_,
          sleep_minutes_,
          mechanism,
          temperature,
          shown,
          ribbon,
          used_up ? 0 : std::min(prints_left_, ribbon.full_count),
          lifetime_prints_,
          setup_.serial_number};
}

void Engine::doze(Duration grace) {
  const Duration delay = setup_.pace.scaled(std::chrono::minutes(sleep_minutes_));
  if (delay > Duration::zero() && jobs_.empty() && time_ >= last_active_ + delay + grace) {
    asleep_ = true;
  }
}

void Engine::wake() {
  if (asleep_) {
    starting_until_ = after(start_up_time);
    preheating_until_ = after(preheating_time);
  }
  asleep_ = false;
  last_active_ = time_;
}

void Engine::power_off() {
  if (!powered_) return;
  run_until(room_.clock().now());
  cut_in_mid_print_ = step_ > 0;
  fail_jobs(power_cut);
  records_.clear();
  powered_ = false;
  asleep_ = false;
}

int Engine::state_of(int id) const {
  for (const Record& record : records_) {
    if (record.id == id) return record.state;
  }
  return job_state::none;
}

void Engine::record(int id, int state) {
  last_active_ = time_;
  if (state == job_state::receiving) {
    std::erase_if(records_, [id](const Record& old) { return old.id == id; });
    power_cut_shown_until_ = {};  // Its remedy is to send the print again.
  }
  for (Record& record : records_) {
    if (record.id == id) {
      record.state = state;
      return;
    }
  }
  records_.push_back({id, state});
  if (records_.size() > records_kept) records_.pop_front();
}

void Engine::submit(const Header& header, std::vector<Image> sheets) {
  record(header.id, job_state::queued);
  jobs_.push_back({header, std::move(sheets)});
  if (const std::uint8_t code = trouble().code; code != 0) fail_jobs(code);
  run_until(time_);
}

void Engine::cancel(int id) {
  const auto job = std::find_if(jobs_.begin(), jobs_.end(),
                                [id](const Job& held) { return held.header.id == id; });
  if (job == jobs_.end()) return;
  if (job != jobs_.begin()) {
    record(id, job_state::cancelled);
    jobs_.erase(job);
  } else if (step_ < yellow_step) {
    end_job(job_state::cancelled);
  }
}

}  // namespace ribbon::simulators::d80

#include "simulators/dnp/engine.h"

#include <algorithm>
#include <array>
#include <utility>

#include "simulators/dnp/sheets.h"

namespace ribbon::simulators::dnp {
namespace {

using namespace std::chrono_literals;
using Seconds = std::chrono::duration<double>;

/// From START to the first busy status, if the printer is idle.
constexpr Duration late_start = 800ms;
constexpr Duration waking = 6s;
constexpr Duration standby_delay = 10min;
constexpr int ribbon_end = 1200;
constexpr int wrong_size = 1500;

struct FaultRow {
  std::string_view keyword;
  std::string_view label;
  int status;
};

constexpr auto fault_rows = std::to_array<FaultRow>({
    {"paper-out", "Out of paper", 1100},
    {"ribbon-out", "Ribbon used up", ribbon_end},
    {"jam", "Paper jam", 1300},
    {"cover-open", "Cover open", 1000},
    {"no-scrap-box", "Scrap box taken out", 1010},
    {"ribbon-error", "Ribbon torn", 1400},
    {"error-2300", "Cutter jammed", 2300},
    {"wrong-media", "Another size loaded", 0},
    {"cooling", "Cooling down", 0},
    {"stall", "The mechanism stands still, with no error", 0},
    {"garbled-replies", "Replies make no sense", 0},
    {"short-replies", "Replies are cut short", 0},
    {"update-mode", "In firmware-update mode", 0},
});

int status_of(std::string_view fault) {
  if (fault.starts_with("error-")) return digits_in(fault.substr(6)).value_or(0);
  for (const FaultRow& row : fault_rows) {
    if (row.keyword == fault) return row.status;
  }
  return 0;
}

/// The others are found only when the next print is to be fed.
bool spoils_a_print(int status) { return status == 1000 || status >= 1300; }

}  // namespace

Engine::Engine(const Setup& setup, Environment& environment)
    : setup_(setup),
      environment_(environment),
      time_(environment.clock().now()),
      last_worked_(time_),
      asleep_(setup.asleep),
      jobs_to_ignore_(setup.ignored_jobs),
      panels_left_(setup.prints_left) {}

std::vector<Choice> Engine::faults() {
  std::vector<Choice> choices;
  choices.reserve(fault_rows.size());
  for (const FaultRow& row : fault_rows) {
    choices.push_back({std::string(row.keyword), std::string(row.label)});
  }
  return choices;
}

void Engine::catch_up() {
  const TimePoint now = environment_.clock().now();
  std::string fault = environment_.fault();
  while (step(now)) continue;
  if (printing_since_ && fault_ == "stall") *printing_since_ += now - time_;
  time_ = now;
  const bool has_rested =
      setup_.pace.speed > 0 && now - last_worked_ >= setup_.pace.scaled(standby_delay);
  if (setup_.machine.sleeps() && jobs_.empty() && has_rested) asleep_ = true;
  // Pulling the cable or the plug mends nothing.
  if (fault != fault_ && fault != "unplugged" && fault != "power-off") {
    change_fault(std::move(fault));
  }
}

bool Engine::step(TimePoint now) {
  if (jobs_.empty() || fault_ == "stall") return false;
  if (printing_since_) {
    const TimePoint end = *printing_since_ + duration_of(jobs_.front());
    if (end > now) return false;
    time_ = end;
    finish_panel();
    return true;
  }
  if (error() != 0) {
    if (!error_met_) interrupt();
    return false;
  }
  if (fault_ == "cooling" || earliest_start_ > now) return false;
  time_ = std::max(time_, earliest_start_);
  begin_panel();
  return true;
}

void Engine::begin_panel() {
  const Job& job = jobs_.front();
  asleep_ = false;
  if (!job.layout->prints_on(roll().code)) {
    latched_error_ = wrong_size;
    error_met_ = true;
    jobs_.pop_front();
    return;
  }
  if (!job.rewind || !half_waits_) {
    if (panels_left_ == 0 && setup_.renew) panels_left_ = setup_.roll.panels;
    if (panels_left_ == 0) {
      latched_error_ = ribbon_end;
      return;
    }
    --panels_left_;
    environment_.count("panels", 1);
  }
  half_waits_ = job.rewind && !half_waits_;
  if (idle_since_) environment_.count("idle-seconds", Seconds(time_ - *idle_since_).count());
  if (setup_.counter_steps == Setup::Moment::start) count_panel(job);
  printing_since_ = time_;
}

void Engine::finish_panel() {
  Job& job = jobs_.front();
  if (setup_.counter_steps == Setup::Moment::end) count_panel(job);
  environment_.count("printing-seconds", Seconds(duration_of(job)).count());
  if (job.matte) environment_.count("matte-panels", 1);
  deliver_sheets(job, setup_.machine.head, setup_.draw, environment_);
  if (--job.copies == 0) jobs_.pop_front();
  printing_since_.reset();
  idle_since_ = last_worked_ = time_;
}

void Engine::count_panel(const Job& job) {
  const bool is_pair = !job.layout->prints.empty() || job.cuts.size() == 4;
  const bool is_large = job.layout->rows * job.layout->columns > 3'000'000;
  const bool twice = setup_.counts == Setup::Counts::prints
                         ? is_pair
                         : setup_.counts == Setup::Counts::area && is_large;
  lifetime_prints_ += twice ? 2 : 1;
}

void Engine::change_fault(std::string fault) {
  // The remedy for either is a new set of media.
  if (fault_ == "ribbon-out" || fault_ == "paper-out") {
    panels_left_ = setup_.roll.panels;
    half_waits_ = false;
    if (latched_error_ == ribbon_end) latched_error_ = 0;
  }
  if (latched_error_ == wrong_size) latched_error_ = 0;
  fault_ = std::move(fault);
  idle_since_.reset();
  last_worked_ = time_;
  if (error() == 0) error_met_ = false;
  if (printing_since_ && spoils_a_print(status_of(fault_))) {
    printing_since_.reset();
    environment_.count("spoiled", 1);
    interrupt();
  }
  if (!printing_since_) earliest_start_ = time_ + setup_.pace.scaled(late_start);
}

void Engine::interrupt() {
  error_met_ = true;
  idle_since_.reset();
  if (setup_.after_error == Setup::AfterError::drop_all || !jobs_.front().resumes) {
    jobs_.clear();
  } else if (setup_.after_error == Setup::AfterError::drop_one) {
    jobs_.pop_front();
  }
}

void Engine::start(Job job) {
  environment_.count("printer-jobs", 1);
  if (jobs_to_ignore_ > 0) {
    --jobs_to_ignore_;
    return;
  }
  if (jobs_.empty()) earliest_start_ = time_ + setup_.pace.scaled(asleep_ ? waking : late_start);
  jobs_.push_back(std::move(job));
}

void Engine::cancel() {
  environment_.count("cancels", 1);
  if (setup_.obeys_cancel && !printing_since_ && !jobs_.empty()) jobs_.pop_front();
}

void Engine::power_off() {
  if (printing_since_) environment_.count("spoiled", 1);
  jobs_.clear();
  printing_since_.reset();
  idle_since_.reset();
  latched_error_ = 0;
  error_met_ = asleep_ = false;
  last_worked_ = time_;
}

int Engine::error() const { return latched_error_ != 0 ? latched_error_ : status_of(fault_); }

int Engine::status() const {
  if (printing_since_) return 1;
  if (error() != 0) return error();
  if (fault_ == "cooling") return 500;
  return asleep_ ? 900 : 0;
}

int Engine::buffers_for(const Job& job) const {
  return setup_.machine.is_oversize(job.layout->code, job.fine, job.matte) ? 2 : 1;
}

int Engine::free_buffers() const {
  int free = 2;
  for (const Job& job : jobs_) free -= buffers_for(job);
  if (printing_since_ && jobs_.front().copies == 1) {
    const bool past_middle = 2 * (time_ - *printing_since_) >= duration_of(jobs_.front());
    if (setup_.buffer_frees == Setup::Moment::start ||
        (setup_.buffer_frees == Setup::Moment::middle && past_middle)) {
      free += buffers_for(jobs_.front());
    }
  }
  return std::max(free, 0);
}

int Engine::copies_left() const { return jobs_.empty() ? 0 : jobs_.front().copies; }

const Roll& Engine::roll() const {
  if (fault_ != "wrong-media") return setup_.roll;
  // One of another width, or failing that of another length.
  const Roll* other = &setup_.roll;
  for (const Roll& candidate : setup_.machine.rolls) {
    if (candidate.code != setup_.roll.code) other = &candidate;
    if (candidate.name[0] != setup_.roll.name[0] && candidate.code / 100 != 4 &&
        candidate.code / 100 != setup_.roll.code / 100) {
      break;
    }
  }
  return *other;
}

int Engine::media_code() const { return status() == ribbon_end ? 0 : roll().code; }

Duration Engine::duration_of(const Job& job) const {
  const Machine& machine = setup_.machine;
  // A fifth of the usual print's time goes on feeding and cutting.
  const double length = 0.2 + 0.8 * job.layout->rows / machine.usual_rows;
  const double seconds = machine.usual_seconds * length * (job.fine ? 1.5 : 1) *
                         (job.matte ? 1.3 : 1) * (job.rewind ? 1.2 : 1);
  return setup_.pace.scaled(std::chrono::duration_cast<Duration>(Seconds(seconds)));
}

}  // namespace ribbon::simulators::dnp

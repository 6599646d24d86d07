#include "drivers/selphy/state_machine.h"

#include <fmt/format.h>

#include <utility>

#include "drivers/selphy/report.h"

namespace ribbon::selphy {
namespace {

using Stage = SheetAttempt::Stage;
using State = StateMachine::State;

/// From a tray or ribbon going in until the feed may run: time for fingers to get clear.
constexpr std::chrono::seconds hands_clear{1};
/// From a refill until a CP820 that still shows its error is taken not to go on by itself.
constexpr std::chrono::seconds own_restart{5};
/// In one state. A CP1500 can stay in its last for two minutes.
constexpr std::chrono::seconds stall_shown_after{150};
constexpr std::chrono::seconds stall_reset_after{300};

Fault stalled_printer() {
  return {Reason::other, "The printer has stopped in mid-print: switch it off and on."};
}

Fault dropped_sheet() {
  return {Reason::other, "The printer dropped the sheet: check its paper and ink cassette."};
}

Fault too_many_lost(int count, const std::optional<Fault>& last) {
  Fault fault = last.value_or(Fault{Reason::other, "Check the printer and its cable."});
  fault.message = fmt::format(
      "Stopped after {} failed sheets in a row. {} Switch the printer off and on to carry on.",
      count, fault.message);
  return fault;
}

bool shows_cure(const Reading& before, const Reading& after) {
  if (after.part_missing) return false;
  const bool other_size = before.tray && before.ribbon && after.tray && after.ribbon &&
                          (before.tray != after.tray || before.ribbon != after.ribbon);
  return before.part_missing || other_size || (before.fault && !after.fault);
}

}  // namespace

void StateMachine::resume(const SelphyLink& link, std::optional<Paper> wanted) {
  wanted_ = wanted;
  read_at_ = link.now();
  if (wanted && refusal_ && is_about_size(*refusal_) && !wrong_sizes_.contains(*wanted)) {
    retry_.prompt(read_at_);
  }
  forget_stale_refusal();
  skip_old_status(link);
}

bool StateMachine::step(const SelphyLink& link) {
  reading_ = link.read();
  read_at_ = link.now();
  const std::optional<Reading> before = std::exchange(previous_, reading_);
  const bool changed = !before || before->step != reading_.step;
  if (changed) changed_at_ = read_at_;
  if (before) look_for_cure(*before);
  if (before && !before->error && reading_.error && could_be_held()) retry_.back_off(read_at_);
  if (!reading_.fault) fault_was_reset_ = false;

  if (changed && !attempt_ && reading_.phase == Phase::wants_footer && !reading_.error) {
    send(link, footer(family_));
  }
  switch (state_) {
    case State::connecting:
      state_ = while_connecting(link);
      break;
    case State::printing:
      state_ = while_printing(link);
      break;
    case State::busy:
      state_ = while_busy(link);
      break;
    case State::halted:
      state_ = while_halted(link);
      break;
    case State::resetting:
      state_ = after_reset();
      break;
    case State::stalled:
      if (changed) state_ = as_shown();
      break;
    case State::idle:
    case State::given_up:
      state_ = as_shown();
      break;
  }
  return std::exchange(wrote_, false) || changed;
}

State StateMachine::as_shown() {
  if (reading_.error) {
    // An error that comes by itself, or outlasts a reset, should go by itself with its cause.
    const bool waiting_already = !retry_.due(read_at_) && !retry_.prompted();
    if (state_ != State::halted && !waiting_already) retry_.back_off(read_at_);
    return State::halted;
  }
  if (reading_.phase != Phase::idle) return State::busy;
  return lost_.too_many() ? State::given_up : State::idle;
}

State StateMachine::while_connecting(const SelphyLink& link) {
  const Phase waiting_for_data = family_ == Family::cp820 ? Phase::feeding : Phase::wants_plane;
  if (reading_.error || reading_.phase == waiting_for_data) return reset(link);
  const State next = while_busy(link);
  return next == State::busy ? State::connecting : next;
}

State StateMachine::while_busy(const SelphyLink& link) {
  const State next = as_shown();
  if (next != State::busy || unchanged_for() < stall_reset_after) return next;
  reset(link);
  return State::stalled;
}

State StateMachine::while_halted(const SelphyLink& link) {
  return reading_.error && reset_is_due() ? reset(link) : as_shown();
}

State StateMachine::after_reset() {
  if (reading_.fault) lost_.explain();
  return as_shown();
}

State StateMachine::while_printing(const SelphyLink& link) {
  const Outcome outcome = attempt_->judge(reading_, unchanged_for());
  if (attempt_->fed() && !reading_.error && outcome == Outcome::under_way) {
    refusal_.reset();
    retry_.attempt_begun();
  }
  if (const Bytes ending = attempt_->take_footer(reading_); !ending.empty()) send(link, ending);
  if (outcome != Outcome::under_way) return end_attempt(link, outcome);

  if (reading_.error) {
    tend_held_sheet(link);
  } else if (unchanged_for() >= stall_reset_after) {
    return end_stalled_sheet(link);
  }
  return State::printing;
}

void StateMachine::tend_held_sheet(const SelphyLink& link) {
  note_refusal(*reading_.fault);
  lost_.explain();
  if (attempt_->stage() == Stage::held) {
    if (!reading_.awaits_refill || reset_is_due()) take_back(link);
  } else if (read_at_ - taken_back_at_ >= own_restart && reset_is_due()) {
    retry_.back_off(read_at_);  // The last reset did nothing.
    take_back(link);
  }
}

State StateMachine::end_stalled_sheet(const SelphyLink& link) {
  if (attempt_->stage() == Stage::finished) return end_attempt(link, Outcome::printed);
  note_refusal(stalled_printer());
  if (family_ != Family::cp820) return end_attempt(link, Outcome::spoiled);
  // In the last pass, idle after a reset could mean either that the sheet is out or that it is not.
  if (attempt_->stage() != Stage::withdrawing && !attempt_->in_last_pass()) take_back(link);
  return State::printing;
}

State StateMachine::end_attempt(const SelphyLink& link, Outcome outcome) {
  const bool was_broken_off = attempt_->stage() == Stage::broken_off;
  const bool may_await_data = was_broken_off || !attempt_->started();
  count_finished_sheet();
  attempt_.reset();
  state_ = State::connecting;  // In case the reset below throws.
  if (outcome == Outcome::printed) return as_shown();

  if (outcome != Outcome::refused) lost_.add(outcome == Outcome::cut_off);
  if (outcome == Outcome::refused && reading_.error) lost_.explain();
  if (reading_.error || (reading_.fault && !refusal_)) note_refusal(*reading_.fault);
  const bool printer_failed = refusal_ || (outcome == Outcome::refused && !was_broken_off);
  if (printer_failed && retry_.due(read_at_) && !retry_.prompted()) {
    retry_.back_off(read_at_);
    if (!refusal_) refusal_ = dropped_sheet();
  }
  return may_await_data || !reading_.at_rest() ? reset(link) : as_shown();
}

void StateMachine::note_refusal(const Fault& fault) {
  refusal_ = fault;
  if (wanted_ && is_about_size(fault)) wrong_sizes_.insert(*wanted_);
}

/// Once the next try is due, the old reason is only a guess, and must not keep work from the
/// printer.
void StateMachine::forget_stale_refusal() {
  if (state_ == State::idle && retry_.due(read_at_)) refusal_.reset();
}

bool StateMachine::could_be_held() const {
  return attempt_ && attempt_->complete() && !attempt_->fed();
}

void StateMachine::look_for_cure(const Reading& before) {
  const bool held = could_be_held() && before.error;
  const bool waiting =
      state_ == State::idle || state_ == State::halted || state_ == State::given_up;
  if (!(held || waiting) || !shows_cure(before, reading_)) return;

  const TimePoint when = read_at_ + (reading_.awaits_refill ? own_restart : hands_clear);
  if (fault_was_reset_) return retry_.perhaps_cured(when);
  retry_.cured(when);
  refusal_.reset();
  wrong_sizes_.clear();
  if (lost_.too_many()) lost_ = {};
  lost_.explain();
}

/// Between jobs, and on a printer that goes on by itself, only a person's act leads to a reset.
bool StateMachine::reset_is_due() const {
  if (!retry_.due(read_at_)) return false;
  return retry_.prompted() || (wanted_ && !reading_.awaits_refill && !reading_.part_missing);
}

State StateMachine::reset(const SelphyLink& link) {
  fault_was_reset_ = true;
  send(link, reset_command);
  return State::resetting;
}

void StateMachine::take_back(const SelphyLink& link) {
  fault_was_reset_ = wrote_ = true;
  taken_back_at_ = read_at_;
  link.command(reset_command);
  attempt_->reset_sent(reading_);
  skip_old_status(link);
}

void StateMachine::send(const SelphyLink& link, ByteView command) {
  link.command(command);
  wrote_ = true;
  skip_old_status(link);
}

void StateMachine::skip_old_status(const SelphyLink& link) {
  const Reading old = link.read();
  if (attempt_) attempt_->observe_stale(old);
}

bool StateMachine::can_start() const {
  return state_ == State::idle && wanted_ && !fault_for_paper(reading_, *wanted_) &&
         retry_.due(read_at_);
}

void StateMachine::start(SheetAttempt attempt) {
  attempt_ = std::move(attempt);
  counted_ = false;
  retry_.attempt_begun();
  state_ = State::printing;
}

bool StateMachine::send_part(const SelphyLink& link) {
  const ByteView part = attempt_->take_part(reading_);
  if (part.empty()) return false;
  if (link.offer(part)) attempt_->part_sent();
  changed_at_ = read_at_ = link.now();
  skip_old_status(link);
  return true;
}

void StateMachine::abandon() {
  if (attempt_) attempt_->abandon();
}

bool StateMachine::withdraw(const SelphyLink& link) {
  if (!attempt_) return false;
  if (!attempt_->complete()) {
    attempt_->abandon();
    state_ = while_printing(link);
    return true;
  }
  if (!could_be_held() || attempt_->stage() == Stage::withdrawing) return false;
  take_back(link);
  return true;
}

void StateMachine::count_finished_sheet() {
  if (!attempt_ || attempt_->stage() != Stage::finished || std::exchange(counted_, true)) return;
  refusal_.reset();
  wrong_sizes_.clear();
  retry_ = {};
  lost_ = {};
  on_printed_();
}

void StateMachine::try_now() {
  if (lost_.too_many()) lost_ = {};
  if (state_ == State::stalled) state_ = State::busy;
  if (!attempt_ || waits_for_a_person()) retry_.prompt(read_at_);
}

void StateMachine::link_lost() {
  if (state_ == State::given_up) lost_ = {};  // Someone has switched it off, as asked.
  retry_.prompt(read_at_);
  refusal_.reset();
  previous_.reset();
  count_finished_sheet();
  if (attempt_ && attempt_->stage() == Stage::finished) attempt_.reset();
  if (attempt_) attempt_->link_lost();
  state_ = attempt_ ? State::printing : State::connecting;
}

bool StateMachine::waits_for_a_person() const { return attempt_ && !attempt_->fed() && refusal_; }

bool StateMachine::just_reset() const {
  return state_ == State::resetting || (attempt_ && attempt_->stage() == Stage::withdrawing);
}

std::optional<Fault> StateMachine::fault() const {
  const bool moving = reading_.phase != Phase::idle || attempt_;
  if (moving && !reading_.error && unchanged_for() >= stall_shown_after) return stalled_printer();
  // Taking out the tray does not hold up a sheet that has left it.
  if (attempt_ && attempt_->fed()) return std::nullopt;
  if (auto blocker = wanted_ ? fault_for_paper(reading_, *wanted_) : blocking_fault(reading_)) {
    return blocker;
  }
  if (state_ == State::given_up) return too_many_lost(lost_.count(), refusal_);
  if (!refusal_ || !is_about_size(*refusal_)) return refusal_;
  return wanted_ ? std::optional(naming_the_size(*refusal_, *wanted_)) : std::nullopt;
}

Status StateMachine::status() const { return to_status(reading_, fault()); }

}  // namespace ribbon::selphy

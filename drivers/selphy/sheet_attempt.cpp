#include "drivers/selphy/sheet_attempt.h"

#include <utility>

namespace ribbon::selphy {
namespace {

/// A printer that shows a fault while idle, and stays idle this long, has turned the job down.
constexpr std::chrono::seconds start_deadline{15};

}  // namespace

SheetAttempt SheetAttempt::inherited(Family family, std::size_t planes) {
  SheetAttempt attempt(family, std::make_shared<Sheet>(Sheet{{}, std::vector<Bytes>(planes)}));
  while (!attempt.complete()) attempt.part_sent();
  attempt.link_lost();
  return attempt;
}

bool SheetAttempt::is_of(const Sheet& sheet) const {
  return &sheet == sheet_.get() ||
         (sheet.opening == sheet_->opening && sheet.planes == sheet_->planes);
}

ByteView SheetAttempt::take_part(const Reading& reading) {
  if (stage_ != Stage::sending || reading.error) return {};
  if (parts_sent_ == 0) {
    stage_ = Stage::broken_off;
    return sheet_->opening;
  }
  const std::size_t plane = parts_sent_ - 1;
  if (reading.phase != Phase::wants_plane || reading.plane != static_cast<int>(plane)) return {};
  stage_ = Stage::broken_off;
  // The CP-10 seems to want yellow while it is still feeding.
  if (family_ != Family::cp10) reach(Progress::fed);
  return sheet_->planes[plane];
}

void SheetAttempt::part_sent() {
  if (++parts_sent_ > 1) reach(Progress::fed);
  stage_ = parts_sent_ > sheet_->planes.size() ? Stage::sent : Stage::sending;
}

Bytes SheetAttempt::take_footer(const Reading& reading) {
  // The CP900 does not wait for its footer, so it may be idle by now.
  const bool wanted = reading.phase != Phase::idle || family_ == Family::cp900;
  if (stage_ != Stage::finished || reading.error || !wanted) return {};
  return std::exchange(footer_taken_, true) ? Bytes() : footer(family_);
}

void SheetAttempt::abandon() {
  if (complete()) return;
  stage_ = Stage::broken_off;
  contact_ = Contact::lost;
}

void SheetAttempt::reset_sent(const Reading& reading) {
  stage_ = Stage::withdrawing;
  step_at_reset_ = reading.step;
}

void SheetAttempt::observe_stale(const Reading& reading) {
  if (stage_ == Stage::broken_off || reading.phase == Phase::idle) return;
  // Only a CP820, and a printer that waits for its footer, show where the sheet is beside an error.
  if (reading.error && family_ != Family::cp820 && reading.phase != Phase::wants_footer) return;
  // Even an old reading is proof of power: a printer that was off remembers no sheet.
  if (contact_ == Contact::lost) contact_ = Contact::regained;
  reach(Progress::started);
  if (!complete() || stage_ == Stage::finished) return;

  if (reading.phase == Phase::printing) {
    reach(reading.last_pass ? Progress::last_pass : Progress::fed);
    const bool stopped = stage_ == Stage::withdrawing && reading.step == step_at_reset_;
    if (!stopped) stage_ = Stage::sent;
  }
  // A black-and-white sheet ends with the printer asking for a second plane.
  const bool asks_for_more = reading.phase == Phase::wants_plane &&
                             reading.plane >= static_cast<int>(sheet_->planes.size());
  if (reading.phase == Phase::done || reading.phase == Phase::wants_footer || asks_for_more) {
    stage_ = Stage::finished;
  }
}

Outcome SheetAttempt::judge(const Reading& reading, Duration unchanged_for) {
  observe_stale(reading);
  Outcome outcome = Outcome::under_way;
  if (stage_ == Stage::finished) {
    if (reading.error || reading.phase == Phase::idle) outcome = Outcome::printed;
  } else if (stage_ == Stage::broken_off) {
    outcome = failure(reading);
  } else if (reading.error) {
    outcome = judge_error(reading);
  } else if (reading.phase == Phase::idle) {
    outcome = judge_idle(reading, unchanged_for);
  }
  if (outcome == Outcome::printed) stage_ = Stage::finished;
  if (contact_ == Contact::regained) contact_ = Contact::unbroken;
  return outcome;
}

Outcome SheetAttempt::judge_error(const Reading& reading) {
  if (!complete()) return failure(reading);
  if (reading.between_sheets && contact_ != Contact::lost) return Outcome::printed;
  if (fed()) return failure(reading);
  if (stage_ == Stage::sent) stage_ = Stage::held;
  return Outcome::under_way;
}

Outcome SheetAttempt::judge_idle(const Reading& reading, Duration unchanged_for) const {
  const Outcome dropped = fed() ? Outcome::spoiled : Outcome::refused;
  if (contact_ == Contact::lost) return failure(reading);
  if (stage_ == Stage::withdrawing) return dropped;
  if (!started()) {
    const bool turned_down = reading.fault && unchanged_for >= start_deadline;
    return turned_down ? Outcome::refused : Outcome::under_way;
  }
  if (!complete()) return Outcome::spoiled;
  if (reading.ends_a_sheet && !in_last_pass()) return dropped;
  // Unless the cable was out, a sheet that had fed would have been seen to.
  const bool had_cause = stage_ == Stage::held || reading.fault;
  if (had_cause && !fed() && contact_ == Contact::unbroken) return Outcome::refused;
  // "Done" passes by itself, so idle after the last plane means the same.
  return Outcome::printed;
}

Outcome SheetAttempt::failure(const Reading& reading) const {
  if (contact_ == Contact::lost) return fed() ? Outcome::cut_off : Outcome::refused;
  if (!reading.error) return Outcome::spoiled;
  // The CP-10 may take yellow before it has found out that it has no paper.
  const bool never_fed = family_ == Family::cp10 && parts_sent_ <= 2 &&
                         reading.fault->reasons.front() == Reason::media_empty;
  return fed() && !never_fed ? Outcome::spoiled : Outcome::refused;
}

}  // namespace ribbon::selphy

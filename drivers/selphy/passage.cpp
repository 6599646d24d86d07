#include "drivers/selphy/passage.h"

namespace ribbon::selphy {

ByteView Passage::take_part(const Reading& reading) {
  if (torn_ || complete()) return {};
  if (parts_sent_ == 0) {
    torn_ = true;
    return sheet_->opening;
  }
  const std::size_t plane = parts_sent_ - 1;
  if (reading.phase != Phase::wants_plane || reading.plane != static_cast<int>(plane)) return {};
  torn_ = fed_ = true;
  return sheet_->planes[plane];
}

void Passage::sent() {
  torn_ = false;
  ++parts_sent_;
}

void Passage::forsake() {
  if (complete()) return;
  torn_ = true;
  watched_ = false;
}

void Passage::glimpse(const Reading& reading) {
  if (reading.error || reading.phase == Phase::idle || torn_) return;
  // Even an old reading is proof of power: a printer that was off remembers no sheet.
  started_ = watched_ = true;
  if (!complete()) return;

  if (reading.phase == Phase::printing) fed_ = true;
  // After a reset, "feeding" may only be the printer letting go of the job.
  if (fed_ || !reset_) balked_ = false;
  // A black-and-white sheet ends with the printer asking for a second plane.
  const bool asks_for_more = reading.phase == Phase::wants_plane &&
                             reading.plane >= static_cast<int>(sheet_->planes.size());
  if (reading.phase == Phase::done || reading.phase == Phase::wants_footer || asks_for_more) {
    finished_ = true;
  }
}

Fate Passage::judge(const Reading& reading) {
  glimpse(reading);
  if (finished_) {
    return reading.error || reading.phase == Phase::idle ? Fate::printed : Fate::under_way;
  }
  if (torn_) return failure(reading);
  if (reading.error) return judge_error(reading);
  if (reading.phase != Phase::idle) return Fate::under_way;
  if (balked_) return Fate::refused;
  if (watched_ && !started_) return Fate::under_way;
  // "Done" passes by itself, so idle after the last plane means the same.
  finished_ = complete() && watched_;
  return finished_ ? Fate::printed : failure(reading);
}

Fate Passage::judge_error(const Reading& reading) {
  if (!complete()) return failure(reading);
  if (reading.between_sheets && fed_ && watched_) return Fate::printed;
  if (reading.phase == Phase::printing) fed_ = true;
  if (fed_) return failure(reading);
  balked_ = true;
  return Fate::under_way;
}

Fate Passage::failure(const Reading& reading) const {
  if (!watched_) return fed_ ? Fate::cut_off : Fate::refused;
  if (!reading.error) return Fate::spoiled;
  // The CP-10 seems to want yellow before it has found out that it has no paper.
  const bool never_fed = family_ == Family::cp10 && parts_sent_ <= 2 &&
                         reading.trouble->reasons.front() == Reason::media_empty;
  return fed_ && !never_fed ? Fate::spoiled : Fate::refused;
}

}  // namespace ribbon::selphy

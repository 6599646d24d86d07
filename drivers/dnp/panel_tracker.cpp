#include "drivers/dnp/panel_tracker.h"

#include <algorithm>
#include <utility>

namespace ribbon::dnp {
namespace {

using namespace std::chrono_literals;
using Timing = LifetimeCounter::Timing;

/// Two in the buffers, and one under the head whose buffer may be free already.
constexpr std::size_t most_panels = page_buffers + 1;
/// No panel is printed between two readings that are this close.
constexpr Duration longest_glance = 3s;
/// How long the printer may take to show a START.
constexpr Duration acknowledgement = 1s;
// How long a printer may look idle and empty, and then print after all.
constexpr Duration pause_between_panels = 3s;
constexpr Duration pause_before_starting = 30s;
constexpr Duration pause_before_waking = 2min;
constexpr Duration stall_deadline = 5min;

}  // namespace

std::vector<PanelTracker::Verdict> PanelTracker::observe(const Reading& reading,
                                                         const std::string& serial_number) {
  // Another printer has taken its place, and its counter says nothing of these panels.
  if (std::exchange(serial_number_, serial_number) != serial_number) {
    settle(panels_.size(), Outcome::interrupted);
    counter_ = {};
    last_.reset();
  }
  const bool watched = last_ && !fresh_break_ && reading.time - last_->time < longest_glance;
  if (!last_ || fresh_break_ || reading.status != last_->status ||
      reading.lifetime_prints != last_->lifetime_prints ||
      reading.free_buffers != last_->free_buffers || (reading.is_at_rest() && panels_.empty())) {
    last_change_ = reading.time;
  }
  had_gap_ = !panels_.empty() && (had_gap_ || !watched);
  count_steps(reading, watched);
  if (unacknowledged_ && last_ &&
      (reading.free_buffers < last_->free_buffers || panels_.empty() || panels_.back().counted ||
       reading.time - *unacknowledged_ >= acknowledgement)) {
    unacknowledged_.reset();
  }
  if (watched && !fault_ && !broke_ && !reading.status.is_fault()) {
    counter_.watch(*last_, reading, static_cast<int>(counted()), static_cast<int>(panels_.size()));
  } else {
    counter_.stop_watching();
  }

  if (!reading.is_at_rest()) resting_since_.reset();
  if (reading.status.is_fault()) {
    on_fault(reading, watched);
  } else if (reading.is_at_rest()) {
    on_rest(reading);
  } else {
    on_progress(reading);
  }
  if (panels_.empty() && reading.is_at_rest()) {
    fault_.reset();
    broke_ = false;
  }
  fresh_break_ = false;
  last_ = reading;
  return std::exchange(verdicts_, {});
}

/// Shares the counter's rise out among the panels, oldest first.
void PanelTracker::count_steps(const Reading& reading, bool watched) {
  int rise = last_ ? reading.lifetime_prints - last_->lifetime_prints : 0;
  bool guessing = false;
  for (std::size_t index = counted(); index < panels_.size() && rise > 0; ++index) {
    int most_for_all = 0;
    for (std::size_t later = index; later < panels_.size(); ++later) {
      most_for_all += counter_.step_for(panels_[later].size_code, panels_[later].is_large).most;
    }
    SentPanel& panel = panels_[index];
    const auto [least, most] = counter_.step_for(panel.size_code, panel.is_large);
    const bool certain = least == most || rise == 1 || rise >= most_for_all;
    // In doubt it counts more panels rather than fewer, so that none is printed twice.
    const int step = std::min(certain || watched ? most : least, rise);
    panel.counted = true;
    panel.guessed = guessing;
    if (certain && !guessing && !fault_ && panel.is_large) {
      counter_.learn_step(panel.size_code, step);
    }
    guessing = guessing || !(certain || watched);
    rise -= step;
  }
}

void PanelTracker::on_progress(const Reading& reading) {
  resumed_ = resumed_ || reading.status.is_printing();
  if (fault_ || broke_) return;  // Which panel is being printed shows only at the end.
  // The printer takes them in order, so a panel is out once the next has been counted.
  std::size_t out = counted();
  if (out > 0 && counter_.timing() != Timing::late) --out;
  const auto held = static_cast<std::size_t>(std::max(page_buffers - reading.free_buffers, 0));
  settle(std::min(out, panels_.size() - std::min(held, panels_.size())), Outcome::printed);
}

/// Settles the panels that came out before the fault. The printer may yet resume the others.
void PanelTracker::on_fault(const Reading& reading, bool watched) {
  if (const std::size_t count = counted(); count > 0) {
    // After an earlier fault, the printer may have skipped the panel that this one spoiled.
    const bool order_is_known = !fault_ || count == panels_.size();
    const bool spoils_none =
        reading.status.is_between_prints() || (watched && last_ && last_->status.is_cooling());
    const Outcome last = spoils_none ? Outcome::printed : last_counted(watched);
    settle(count - 1, order_is_known ? Outcome::printed : Outcome::unconfirmed);
    if (last != Outcome::interrupted) settle(1, order_is_known ? last : Outcome::unconfirmed);
  }
  for (SentPanel& panel : panels_) panel.counted = panel.guessed = false;
  if (!fault_ || !fault_->is_rejection()) fault_ = reading.status;
  prints_at_fault_ = reading.lifetime_prints;
  broke_ = resumed_ = false;
}

void PanelTracker::on_rest(const Reading& reading) {
  if (!resting_since_) resting_since_ = reading.time;
  if (panels_.empty()) return;
  const bool all_counted = counted() == panels_.size();
  Duration patience = reading.status.is_standby() ? pause_before_waking : pause_before_starting;
  if (resumed_ || (broke_ && !fault_)) patience = pause_between_panels;
  if ((!all_counted || panels_.back().guessed) && reading.time - *resting_since_ < patience) return;

  if (broke_) return settle_after_break();
  if (fault_ && !all_counted) {
    prints_at_fault_ = std::min(prints_at_fault_, reading.lifetime_prints);
    last_ = reading;
    return settle_after_fault();
  }
  // A printer that was busy all along has made every panel, whatever its counter says.
  settle(resumed_ && !had_gap_ ? panels_.size() : counted(), Outcome::printed);
  settle(panels_.size(), Outcome::ignored);
}

/// The printer was watched from the remedy until it came to rest, and counted too few panels. Those
/// that it has dropped are the oldest, since the fault struck the oldest.
void PanelTracker::settle_after_fault() {
  const int rise = last_.value().lifetime_prints - prints_at_fault_;
  std::size_t printed = resumed_ ? 1 : 0;
  int least = 0;
  for (std::size_t count = 1; count <= panels_.size(); ++count) {
    const SentPanel& panel = panels_[panels_.size() - count];
    least += counter_.step_for(panel.size_code, panel.is_large).least;
    if (least <= rise) printed = count;
  }
  printed = std::min(printed, std::max<std::size_t>(counted(), 1));
  const bool rejected = fault_.value().is_rejection();
  settle(panels_.size() - printed, rejected ? Outcome::rejected : Outcome::interrupted);
  settle(printed, Outcome::printed);
}

/// The printer was out of sight for a while, and may have lost its power.
void PanelTracker::settle_after_break() {
  if (const std::size_t count = counted(); count > 0) {
    // Only a power cut or a fault keeps a printer from going on to the next panel.
    const bool was_cut_short = count < panels_.size();
    const Outcome last = resumed_ ? Outcome::printed : last_counted(was_cut_short);
    settle(count - 1, Outcome::printed);
    settle(1, last);
  }
  const bool rejected = fault_ && fault_->is_rejection();
  settle(panels_.size(), rejected ? Outcome::rejected : Outcome::interrupted);
}

Outcome PanelTracker::last_counted(bool was_cut_short) const {
  if (counter_.timing() >= Timing::probably_late) return Outcome::printed;
  return counter_.timing() == Timing::early && was_cut_short ? Outcome::interrupted
                                                             : Outcome::unconfirmed;
}

void PanelTracker::settle(std::size_t count, Outcome outcome) {
  for (; count > 0; --count) {
    const SentPanel& panel = panels_.front();
    const bool in_doubt = panel.guessed && outcome == Outcome::printed && (broke_ || fault_);
    verdicts_.push_back({panel.id, in_doubt ? Outcome::unconfirmed : outcome});
    panels_.pop_front();
  }
}

std::size_t PanelTracker::counted() const {
  return std::count_if(panels_.begin(), panels_.end(),
                       [](const SentPanel& panel) { return panel.counted; });
}

void PanelTracker::add(const SentPanel& panel) {
  panels_.push_back(panel);
  resumed_ = false;
  resting_since_.reset();
}

void PanelTracker::started(TimePoint now) {
  unacknowledged_ = now;
  last_change_ = now;
}

void PanelTracker::link_lost() {
  broke_ = fresh_break_ = true;
  resumed_ = false;
  resting_since_.reset();
}

std::vector<PanelTracker::Verdict> PanelTracker::cancelled() {
  settle(panels_.size(), Outcome::interrupted);
  return std::exchange(verdicts_, {});
}

bool PanelTracker::can_send() const {
  if (!last_ || fault_ || broke_) return false;
  // Work that is not known here would step the counter too.
  if (panels_.empty()) return last_->is_at_rest();
  const bool is_working = last_->status.is_printing() || last_->holds_a_job();
  return panels_.size() < most_panels && !unacknowledged_ && is_working &&
         !last_->status.is_cooling();
}

bool PanelTracker::is_stalled() const {
  return last_ && !last_->status.is_fault() && !last_->status.is_cooling() &&
         last_->time - last_change_ > stall_deadline;
}

NoteEntries PanelTracker::to_note() const {
  if (panels_.empty() || !last_) return {};
  NoteEntry printer{.kind = "printer",
                    .numbers = {{"lifetime-prints", last_->lifetime_prints},
                                {"counter-timing", static_cast<int>(counter_.timing())}},
                    .texts = {{"serial-number", serial_number_}}};
  if (fault_) printer.numbers["fault"] = fault_->value;
  NoteEntries entries{printer};
  for (const SentPanel& panel : panels_) {
    const auto [least, most] = counter_.step_for(panel.size_code, panel.is_large);
    entries.push_back({.kind = "panel",
                       .numbers = {{"id", panel.id},
                                   {"size-code", panel.size_code},
                                   {"step", least == most ? least : 0},
                                   {"counted", panel.counted ? 1 : 0}}});
  }
  return entries;
}

void PanelTracker::restore(const NoteEntries& entries) {
  for (const NoteEntry& entry : entries) {
    const std::optional<int> prints = entry.number("lifetime-prints");
    if (entry.kind == "printer" && prints) {
      last_ = Reading{.lifetime_prints = prints_at_fault_ = *prints};
      serial_number_ = entry.text("serial-number");
      counter_.set_timing(static_cast<Timing>(
          entry.number("counter-timing", 0, static_cast<int>(Timing::late)).value_or(0)));
      if (const std::optional<int> fault = entry.number("fault")) fault_ = {*fault};
      link_lost();
    }
    const std::optional<int> id = entry.number("id");
    if (entry.kind != "panel" || !id || !last_) continue;
    const std::optional<int> step = entry.number("step", 1, 2);
    const SentPanel& panel = panels_.emplace_back(SentPanel{
        *id, entry.number("size-code").value_or(0), step != 1, entry.number("counted") == 1});
    if (step) counter_.learn_step(panel.size_code, *step);
  }
}

}  // namespace ribbon::dnp

#include "drivers/dnp/sheet_ledger.h"

#include <fmt/format.h>

#include <algorithm>

namespace ribbon::dnp {
namespace {

/// How often a printer may take a panel and not print it, before a person must look at it.
constexpr int most_ignored = 3;
constexpr std::chrono::minutes doubt_shown_for{10};
/// Nobody tells a driver of a job that is cancelled while it waits, so old entries have to go.
constexpr std::size_t most_entries = 32;

}  // namespace

void SheetLedger::keep_notes_in(NoteStore& notes) {
  const NoteEntries noted = note_.open(notes).value_or(NoteEntries());
  tracker_.restore(noted);
  const auto& panels = tracker_.panels();
  for (const NoteEntry& entry : noted) {
    const std::optional<int> id = entry.number("panel", 0, INT32_MAX - 1);
    const std::optional<int> state = entry.number("state", 0, static_cast<int>(State::out));
    if (entry.kind != "sheet" || entry.sheets.size() != 1 || !id || !state) continue;
    const bool is_tracked = std::any_of(panels.begin(), panels.end(),
                                        [&](const auto& panel) { return panel.id == *id; });
    if (static_cast<State>(*state) == State::in_printer && !is_tracked) continue;
    entries_.push_back({{entry.sheets[0].job_key, entry.sheets[0].count, entry.text("name")},
                        *id,
                        static_cast<State>(*state)});
    last_panel_id_ = std::max(last_panel_id_, *id);
  }
}

void SheetLedger::observe(const PrinterState& printer, const std::vector<SheetFeed*>& feeds) {
  const NoteEntries before = tracker_.to_note();
  const auto verdicts = tracker_.observe(printer.reading, printer.serial_number);
  if (printer.reading.status.is_fault()) ignored_in_a_row_ = 0;  // A person is coming.
  if (printer.media.ribbon != 0 && printer.media.ribbon != ribbon_at_sending_)
    media_changed_ = true;
  apply(verdicts, printer.reading.time);
  // With no entries this only repeats an erasure that the disk has refused.
  if (!verdicts.empty() || tracker_.to_note() != before || entries_.empty()) {
    save(Survive::power_cut);
  }
  finished_.credit(feeds);
}

void SheetLedger::apply(const std::vector<PanelTracker::Verdict>& verdicts, TimePoint now) {
  if (verdicts.empty()) return;
  const auto rejections = std::count_if(verdicts.begin(), verdicts.end(), [](const auto& verdict) {
    return verdict.outcome == Outcome::rejected;
  });
  std::string names;
  for (const auto& [panel_id, outcome] : verdicts) {
    const bool is_out = outcome == Outcome::printed || outcome == Outcome::unconfirmed;
    if (is_out) ignored_in_a_row_ = 0;
    if (!is_out) ++losses_;
    if (outcome == Outcome::ignored) ++ignored_in_a_row_;
    if (panels_to_send_singly_ > 0) --panels_to_send_singly_;
    for (Entry& entry : entries_) {
      if (entry.panel_id != panel_id) continue;
      entry.state = is_out ? State::out : State::lost;
      if (outcome == Outcome::unconfirmed) names += (names.empty() ? "" : ", ") + entry.sheet.name;
      if (outcome == Outcome::rejected && rejections == 1 && !media_changed_) {
        rejected_jobs_.insert(entry.sheet.job_key);
      }
    }
  }
  if (rejections > 1) panels_to_send_singly_ = static_cast<int>(rejections);
  if (!names.empty()) {
    unconfirmed_names_ = names;
    unconfirmed_at_ = now;
  }
  release_finished_sheets();
}

void SheetLedger::release_finished_sheets() {
  const std::vector<Entry> all = entries_;
  const auto any_of_job = [&](const Entry& one, const auto& matches) {
    return std::any_of(all.begin(), all.end(), [&](const Entry& other) {
      return other.sheet.job_key == one.sheet.job_key && matches(other);
    });
  };
  std::erase_if(entries_, [&](const Entry& entry) {
    const int remaining = entry.sheet.remaining;
    if (entry.state == State::lost) {
      // It is sent again in any case. It is kept only to hold back a later sheet.
      return !any_of_job(entry, [&](const Entry& other) {
        return other.sheet.remaining < remaining && other.state != State::lost;
      });
    }
    if (entry.state == State::in_printer || any_of_job(entry, [&](const Entry& other) {
          return other.sheet.remaining > remaining && other.state != State::out;
        })) {
      return false;
    }
    finished_.add({entry.sheet.job_key, 1});
    return true;
  });
}

void SheetLedger::sending(int size_code, bool is_large, MediaCode ribbon,
                          const std::vector<Sheet>& sheets) {
  ribbon_at_sending_ = ribbon;
  media_changed_ = false;
  last_panel_id_ = last_panel_id_ % 1'000'000 + 1;
  tracker_.add({last_panel_id_, size_code, is_large});
  for (const Sheet& sheet : sheets) {
    std::erase_if(entries_, [&](const Entry& lost) {
      return lost.sheet.job_key == sheet.job_key && lost.sheet.remaining == sheet.remaining;
    });
    entries_.push_back({sheet, last_panel_id_});
  }
  while (entries_.size() > most_entries) entries_.erase(entries_.begin());
  save(Survive::crash);
}

void SheetLedger::sent(TimePoint now) {
  tracker_.started(now);
  // Only now, so that the printer does not wait for the disk.
  note_.flush();
}

void SheetLedger::cancelled() {
  apply(tracker_.cancelled(), {});
  save(Survive::power_cut);
}

bool SheetLedger::is_sent(std::uint64_t job_key, int remaining) const {
  return std::any_of(entries_.begin(), entries_.end(), [&](const Entry& entry) {
    return entry.state != State::lost && entry.sheet.job_key == job_key &&
           entry.sheet.remaining == remaining;
  });
}

std::set<std::uint64_t> SheetLedger::jobs_in_printer() const {
  std::set<std::uint64_t> keys;
  for (const Entry& entry : entries_) {
    if (entry.state == State::in_printer) keys.insert(entry.sheet.job_key);
  }
  return keys;
}

std::vector<std::uint64_t> SheetLedger::unsettled_jobs() const {
  std::set<std::uint64_t> keys;
  for (const std::uint64_t key : finished_.jobs()) keys.insert(key);
  for (const Entry& entry : entries_) {
    if (entry.state != State::lost) keys.insert(entry.sheet.job_key);
  }
  return {keys.begin(), keys.end()};
}

void SheetLedger::add_to(Status& status, TimePoint now) const {
  if (status.blocked) return;
  if (tracker_.is_stalled()) {
    block(status, {Reason::other, "The print has come to a halt: switch the printer off and on.",
                   "stalled"});
  } else if (ignored_in_a_row_ >= most_ignored) {
    block(status, {Reason::other,
                   "The printer takes prints but does not make them: check the paper and ribbon, "
                   "then open and close the printer to try again.",
                   "ignores-prints"});
  } else if (!unconfirmed_names_.empty() && now - unconfirmed_at_ < doubt_shown_for) {
    warn(status, {Reason::other,
                  fmt::format("The printer was interrupted, and cannot confirm {}: look in the "
                              "tray, and print again what is missing.",
                              unconfirmed_names_),
                  "unconfirmed"});
  }
}

void SheetLedger::forget_failures() {
  ignored_in_a_row_ = 0;
  unconfirmed_names_.clear();
}

void SheetLedger::save(Survive survive) {
  NoteEntries noted = tracker_.to_note();
  for (const Entry& entry : entries_) {
    noted.push_back(
        {.kind = "sheet",
         .sheets = {{entry.sheet.job_key, entry.sheet.remaining}},
         .numbers = {{"panel", entry.panel_id}, {"state", static_cast<int>(entry.state)}},
         .texts = {{"name", entry.sheet.name}}});
  }
  note_.save(noted, survive);
}

}  // namespace ribbon::dnp

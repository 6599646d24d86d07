#include "drivers/compuprint/progress_note.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <string>
#include <utility>

namespace ribbon::compuprint {
namespace {

constexpr std::array<std::string_view, 3> unfinished_words{"nothing", "command", "form"};

std::string word_for(Unfinished state) {
  return std::string(unfinished_words[static_cast<int>(state)]);
}

Unfinished state_in(const NoteEntry& entry) {
  const std::string word = entry.text("state");
  if (word == word_for(Unfinished::nothing)) return Unfinished::nothing;
  return word == word_for(Unfinished::command) ? Unfinished::command : Unfinished::form;
}

NoteEntry entry_for(std::string kind, const SheetId& sheet, std::size_t bytes) {
  return {.kind = std::move(kind),
          .sheets = {{sheet.job, sheet.remaining}},
          .numbers = {{"bytes", static_cast<std::int64_t>(bytes)}},
          .texts = {{"digest", std::to_string(sheet.digest)}}};
}

SheetId sheet_in(const NoteEntry& entry) {
  SheetId sheet{entry.sheets[0].job_key, entry.sheets[0].count};
  const std::string digest = entry.text("digest");
  std::from_chars(digest.data(), digest.data() + digest.size(), sheet.digest);
  return sheet;
}

}  // namespace

void ProgressNote::open(NoteStore& store) { load(note_.open(store)); }

bool ProgressNote::refresh() {
  if (!note_.changed_elsewhere()) return false;
  load(note_.reload());
  return true;
}

void ProgressNote::load(const std::optional<NoteEntries>& entries) {
  // A power cut may leave the note empty, and nearly all of a printer's time goes on forms.
  unfinished_ = entries ? Unfinished::nothing : Unfinished::form;
  halt_.reset();
  open_form_.reset();
  progress_.clear();
  for (const NoteEntry& entry : entries.value_or(NoteEntries())) {
    if (entry.kind == "unfinished") unfinished_ = state_in(entry);
    if (entry.kind == "open-form") {
      open_form_ = {entry.number("y", 0, longest_form),
                    entry.number("length", 0, longest_form).value_or(0),
                    entry.number("styled") == 1,
                    static_cast<std::size_t>(entry.number("owed", 0, 1 << 20).value_or(0))};
    }
    const std::optional<int> bytes = entry.number("bytes");
    if (!bytes || entry.sheets.size() != 1) continue;
    const auto offset = static_cast<std::size_t>(*bytes);
    if (entry.kind == "progress") progress_.push_back({sheet_in(entry), offset});
    if (const auto seconds = entry.number("seconds"); seconds && entry.kind == "halt") {
      halt_ = {sheet_in(entry), offset, state_in(entry), TimePoint(std::chrono::seconds(*seconds))};
    }
  }
}

void ProgressNote::record(Unfinished state) {
  const bool closes = state == Unfinished::form && std::exchange(open_form_, std::nullopt);
  if (std::exchange(unfinished_, state) != state || closes) {
    store(progress_.empty() && !open_form_ ? Survive::crash : Survive::power_cut);
  }
}

void ProgressNote::record_halt(const Halt& halt) {
  halt_ = halt;
  unfinished_ = Unfinished::nothing;
  store(Survive::power_cut);
}

void ProgressNote::end_halt(Unfinished state) {
  if (!halt_) return record(state);
  halt_.reset();
  unfinished_ = state;
  store(Survive::power_cut);
}

void ProgressNote::record_open_form(const std::optional<OpenForm>& open) {
  if (std::exchange(open_form_, open) != open) store(Survive::power_cut);
}

bool ProgressNote::was_printed(const RawPage& page, std::uint64_t job, int remaining) const {
  const int copies = (remaining + page.forms_in_job - 1) / page.forms_in_job;
  return std::ranges::any_of(progress_, [&](const Progress& entry) {
    return entry.sheet.job == job && (copies > entry.sheet.remaining ||
                                      (copies == entry.sheet.remaining && page.end <= entry.bytes));
  });
}

void ProgressNote::forget(std::uint64_t job) {
  if (std::erase_if(progress_, [&](const Progress& entry) { return entry.sheet.job == job; }) > 0) {
    store(Survive::power_cut);
  }
}

void ProgressNote::store(Survive survive) {
  NoteEntries entries;
  if (unfinished_ != Unfinished::nothing) {
    entries.push_back({.kind = "unfinished", .texts = {{"state", word_for(unfinished_)}}});
  }
  if (open_form_) {
    NoteEntry& entry = entries.emplace_back(NoteEntry{.kind = "open-form"});
    entry.numbers = {{"length", open_form_->length},
                     {"styled", open_form_->styled ? 1 : 0},
                     {"owed", static_cast<std::int64_t>(open_form_->owed)}};
    if (open_form_->y) entry.numbers["y"] = *open_form_->y;
  }
  for (const Progress& begun : progress_) {
    entries.push_back(entry_for("progress", begun.sheet, begun.bytes));
  }
  if (halt_) {
    NoteEntry& entry = entries.emplace_back(entry_for("halt", halt_->sheet, halt_->sent));
    entry.texts["state"] = word_for(halt_->left);
    entry.numbers["seconds"] =
        std::chrono::floor<std::chrono::seconds>(halt_->when.time_since_epoch()).count();
  }
  note_.save(entries, survive);
}

}  // namespace ribbon::compuprint

// The format is described in docs/queue.md.

#include "drivers/common/crash_note.h"

#include <nlohmann/json.hpp>

#include "drivers/common/old_notes.h"

namespace ribbon {
namespace {

using nlohmann::json;

/// Versions 1 and 2 are those of old_notes.cpp.
constexpr int note_version = 3;
constexpr int most_sheets_in_an_entry = 1'000'000'000;

std::string note_text(const NoteEntries& entries) {
  json list = json::array();
  for (const NoteEntry& entry : entries) {
    json sheets = json::array();
    for (const JobSheets& some : entry.sheets) {
      sheets.push_back({{"job", some.job_key}, {"count", some.count}});
    }
    json values = json::object();
    for (const auto& [name, number] : entry.numbers) values[name] = number;
    for (const auto& [name, text] : entry.texts) values[name] = text;
    list.push_back({{"kind", entry.kind}, {"sheets", sheets}, {"values", values}});
  }
  const json note{{"version", note_version}, {"entries", list}};
  return note.dump(-1, ' ', false, json::error_handler_t::replace) + '\n';
}

std::optional<NoteEntry> parse_entry(const json& stored) {
  NoteEntry entry{.kind = stored.at("kind").get<std::string>()};
  for (const json& some : stored.at("sheets")) {
    const json& count = some.at("count");
    if (!some.at("job").is_number_unsigned() || !count.is_number_unsigned() ||
        count.get<std::uint64_t>() > most_sheets_in_an_entry) {
      return std::nullopt;
    }
    entry.sheets.push_back({some.at("job").get<std::uint64_t>(), count.get<int>()});
  }
  for (const auto& value : stored.at("values").items()) {
    if (value.value().is_number_integer()) {
      entry.numbers[value.key()] = value.value().get<std::int64_t>();
    } else {
      entry.texts[value.key()] = value.value().get<std::string>();
    }
  }
  return entry;
}

std::optional<NoteEntries> parse_note(const std::string& text) {
  try {
    const json note = json::parse(text);
    if (note.at("version") != note_version) return std::nullopt;
    NoteEntries entries;
    for (const json& stored : note.at("entries")) {
      std::optional<NoteEntry> entry = parse_entry(stored);
      if (!entry) return std::nullopt;
      entries.push_back(std::move(*entry));
    }
    return entries;
  } catch (const json::exception&) {
    return std::nullopt;
  }
}

}  // namespace

std::optional<int> NoteEntry::number(std::string_view name, int least, int most) const {
  const auto found = numbers.find(name);
  if (found == numbers.end() || found->second < least || found->second > most) return std::nullopt;
  return static_cast<int>(found->second);
}

std::string NoteEntry::text(std::string_view name) const {
  const auto found = texts.find(name);
  return found == texts.end() ? "" : found->second;
}

std::optional<NoteEntries> CrashNote::open(NoteStore& store) {
  store_ = &store;
  return reload();
}

std::optional<NoteEntries> CrashNote::reload() {
  seen_ = store_ != nullptr ? store_->read() : std::nullopt;
  if (!seen_) return saved_ = NoteEntries();
  // Whatever is saved next replaces the text, even one that had no entries.
  saved_.reset();
  return seen_->starts_with('{') ? parse_note(*seen_) : parse_old_note(family_, *seen_);
}

bool CrashNote::changed_elsewhere() const { return store_ != nullptr && store_->read() != seen_; }

void CrashNote::save(const NoteEntries& entries, Survive survive) {
  if (store_ == nullptr || entries == saved_) return;
  saved_ = entries;
  if (!entries.empty()) {
    store_->write(note_text(entries), survive);
  } else if (!store_->erase(survive)) {
    saved_.reset();
  }
  seen_ = store_->read();
}

void CrashNote::flush() {
  if (store_ != nullptr && saved_ && !saved_->empty()) {
    store_->write(note_text(*saved_), Survive::power_cut);
    seen_ = store_->read();
  }
}

}  // namespace ribbon

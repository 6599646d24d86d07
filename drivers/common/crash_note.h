#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/note_store.h"
#include "drivers/common/finished_sheets.h"

namespace ribbon {

/// One thing that is under way in a printer. Each family's protocol page lists its entries.
struct NoteEntry {
  std::string kind;
  std::vector<JobSheets> sheets;
  std::map<std::string, std::int64_t, std::less<>> numbers;
  std::map<std::string, std::string, std::less<>> texts;

  /// Nothing if the number is absent or out of range.
  [[nodiscard]] std::optional<int> number(std::string_view name, int least = 0,
                                          int most = INT32_MAX) const;
  /// Empty if it is absent.
  [[nodiscard]] std::string text(std::string_view name) const;

  friend bool operator==(const NoteEntry&, const NoteEntry&) = default;
};

using NoteEntries = std::vector<NoteEntry>;

/// What a driver must know after a restart, so that it neither repeats nor loses a sheet.
class CrashNote {
 public:
  explicit CrashNote(std::string_view family) : family_(family) {}

  /// Returns what an earlier run left, or nothing if that is damaged. Until this call nothing is
  /// stored. `store` must outlast the note.
  std::optional<NoteEntries> open(NoteStore& store);
  /// Reads the store again, as open() does.
  std::optional<NoteEntries> reload();
  /// Whether another driver on the same port has changed the note since this one read or wrote it.
  [[nodiscard]] bool changed_elsewhere() const;

  /// Replaces the note, or erases it if there are no entries. It does nothing if the store has them
  /// already, and an erasure that the disk has refused is tried again.
  void save(const NoteEntries& entries, Survive survive);
  /// Makes what was last saved survive a power cut.
  void flush();

 private:
  std::string family_;
  NoteStore* store_ = nullptr;
  std::optional<std::string> seen_;   ///< What the store last held.
  std::optional<NoteEntries> saved_;  ///< Nothing if the store's content is damaged or stale.
};

}  // namespace ribbon

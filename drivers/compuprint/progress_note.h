#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/clock.h"
#include "drivers/common/crash_note.h"
#include "drivers/compuprint/models.h"

namespace ribbon::compuprint {

/// What the printer would be left in the middle of if the server ended now.
enum class Unfinished { nothing, command, form };

/// One sheet of one job. A raw job is a single sheet of any number of forms.
struct SheetId {
  std::uint64_t job = 0;
  int remaining = 0;
  std::uint64_t digest = 0;  ///< Of its bytes, which a new version or a new default may change.
  friend bool operator==(const SheetId&, const SheetId&) = default;
};

/// Where a pause or a shutdown stopped, for as long as the printer has had nothing since.
struct Halt {
  SheetId sheet;
  std::size_t sent = 0;  ///< Of the form under way.
  Unfinished left = Unfinished::nothing;
  TimePoint when;
};

/// How far the printer and each begun job have got, kept in the crash note.
class ProgressNote {
 public:
  /// Reads what an earlier run left. Until this call nothing is stored.
  void open(NoteStore& store);
  /// Reads the note again, and returns true, if another driver on the same port has changed it.
  bool refresh();

  [[nodiscard]] Unfinished unfinished() const { return unfinished_; }
  void record(Unfinished state);

  [[nodiscard]] const std::optional<Halt>& halt() const { return halt_; }
  /// From now on the halt, and not unfinished(), says what the printer is left in.
  void record_halt(const Halt& halt);
  void end_halt(Unfinished state);

  /// How many of a sheet's bytes were forms that are done.
  [[nodiscard]] std::size_t progress(const SheetId& sheet) const;
  void record_progress(const SheetId& sheet, std::size_t bytes);
  void forget(std::uint64_t job);
  /// Those of which this printer has had a part.
  [[nodiscard]] std::vector<std::uint64_t> begun_jobs() const;

 private:
  struct Progress {
    SheetId sheet;
    std::size_t bytes = 0;
  };

  void load(const std::optional<NoteEntries>& entries);
  void store(Survive survive);

  CrashNote note_{family_name};
  Unfinished unfinished_ = Unfinished::nothing;
  std::optional<Halt> halt_;
  std::vector<Progress> progress_;
};

}  // namespace ribbon::compuprint

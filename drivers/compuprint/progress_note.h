#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/clock.h"
#include "core/page.h"
#include "drivers/common/crash_note.h"
#include "drivers/compuprint/encoded_form.h"

namespace ribbon::compuprint {

/// What the printer would be left in the middle of if the server ended now.
enum class Unfinished { nothing, command, form };

/// One form of one job.
struct SheetId {
  std::uint64_t job = 0;
  int remaining = 0;
  /// Of its bytes, which a new version or a new default may change. For a raw form that has not
  /// been encoded yet, where in the job it begins.
  std::uint64_t digest = 0;
  friend bool operator==(const SheetId&, const SheetId&) = default;
};

/// Where a pause or a shutdown stopped, for as long as the printer has had nothing since.
struct Halt {
  SheetId sheet;
  std::size_t sent = 0;  ///< Of the form under way.
  Unfinished left = Unfinished::nothing;
  TimePoint when;
};

/// How far the printer has got, kept in the crash note.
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

  /// It lasts until the paper next moves.
  [[nodiscard]] const std::optional<OpenForm>& open_form() const { return open_form_; }
  void record_open_form(const std::optional<OpenForm>& open);

  /// Whether an earlier release, to which a raw job was one sheet, has printed this form.
  /// `remaining` counts the job's forms, this one included.
  [[nodiscard]] bool was_printed(const RawPage& page, std::uint64_t job, int remaining) const;
  /// Drops what that release noted of a job.
  void forget(std::uint64_t job);

 private:
  /// The first `bytes` of a raw job's current copy are done.
  struct Progress {
    SheetId sheet;
    std::size_t bytes = 0;
  };

  void load(const std::optional<NoteEntries>& entries);
  void store(Survive survive);

  CrashNote note_{family_name};
  Unfinished unfinished_ = Unfinished::nothing;
  std::optional<Halt> halt_;
  std::optional<OpenForm> open_form_;
  std::vector<Progress> progress_;
};

}  // namespace ribbon::compuprint

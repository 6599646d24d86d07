#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/clock.h"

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

/// What must outlast the server, kept in a file that exists only while there is any. A file that
/// cannot be written does not stop the printing.
class Logbook {
 public:
  /// Reads what an earlier run left. Until this call nothing is stored.
  void open(std::filesystem::path file);
  /// Reads the file again, and returns true, if another driver on the same port has changed it.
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

  void store(bool durably);

  std::filesystem::path file_;
  std::optional<std::string> seen_;  ///< What the file last held, if it was there.
  Unfinished unfinished_ = Unfinished::nothing;
  std::optional<Halt> halt_;
  std::vector<Progress> progress_;
};

}  // namespace ribbon::compuprint

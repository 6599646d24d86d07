#pragma once

#include <algorithm>
#include <memory>

#include "core/clock.h"
#include "drivers/selphy/encoder.h"
#include "drivers/selphy/reading.h"

namespace ribbon::selphy {

enum class Outcome {
  under_way,
  printed,
  /// The printer turned the sheet down, or let go of it, before it used any paper or ribbon.
  refused,
  /// The link was lost, and the sheet with it.
  cut_off,
  /// Paper or ribbon may have been used, for nothing.
  spoiled,
};

/// One attempt at one sheet: what has been sent, what the printer has shown since, and so what
/// became of it. It does no input or output.
class SheetAttempt {
 public:
  enum class Stage {
    /// Between two parts: the opening, then the planes.
    sending,
    /// The printer has an unknown share of a part, or will not get the rest.
    broken_off,
    /// The printer has all that it needs.
    sent,
    /// A CP820 has it all but could not feed, and may yet do so by itself.
    held,
    /// A CP820 that had it all has been reset, and has not yet shown whether it let go.
    withdrawing,
    /// The printer has said that the sheet is done, though it may still be on its way out.
    finished,
  };

  SheetAttempt(Family family, std::shared_ptr<const Sheet> sheet)
      : family_(family), sheet_(std::move(sheet)) {}
  /// One that an earlier run sent all of.
  static SheetAttempt inherited(Family family, std::size_t planes);

  [[nodiscard]] std::size_t planes() const { return sheet_->planes.size(); }
  [[nodiscard]] Stage stage() const { return stage_; }
  /// The printer needs no more data to finish the sheet.
  [[nodiscard]] bool complete() const { return stage_ >= Stage::sent; }
  [[nodiscard]] bool started() const { return progress_ >= Progress::started; }
  /// The printer has got past feeding, so whatever kept it from starting is cured.
  [[nodiscard]] bool fed() const { return progress_ >= Progress::fed; }
  [[nodiscard]] bool in_last_pass() const { return progress_ == Progress::last_pass; }
  [[nodiscard]] bool is_of(const Sheet& sheet) const;

  /// The part that the printer is ready for, or nothing. Call part_sent() once all of it has gone.
  ByteView take_part(const Reading& reading);
  void part_sent();
  /// The footer, once, when it is due.
  Bytes take_footer(const Reading& reading);
  /// No more of the sheet will be sent.
  void abandon();
  void link_lost() { contact_ = Contact::lost; }
  /// The printer was reset while it showed `reading`.
  void reset_sent(const Reading& reading);

  /// Learns from a reading that may be old.
  void observe_stale(const Reading& reading);
  /// Learns from a fresh reading, which has been the same for `unchanged_for`.
  Outcome judge(const Reading& reading, Duration unchanged_for);

 private:
  enum class Progress { none, started, fed, last_pass };
  /// `regained` is from the printer showing that it kept its power until its next fresh status.
  enum class Contact { unbroken, lost, regained };

  void reach(Progress progress) { progress_ = std::max(progress_, progress); }
  [[nodiscard]] Outcome judge_error(const Reading& reading);
  [[nodiscard]] Outcome judge_idle(const Reading& reading, Duration unchanged_for) const;
  [[nodiscard]] Outcome failure(const Reading& reading) const;

  Family family_;
  std::shared_ptr<const Sheet> sheet_;
  Stage stage_ = Stage::sending;
  Progress progress_ = Progress::none;
  Contact contact_ = Contact::unbroken;
  std::size_t parts_sent_ = 0;
  bool footer_taken_ = false;
  std::uint32_t step_at_reset_ = 0;
};

}  // namespace ribbon::selphy

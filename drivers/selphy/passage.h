#pragma once

#include <memory>

#include "drivers/selphy/encoder.h"
#include "drivers/selphy/reading.h"

namespace ribbon::selphy {

enum class Fate {
  under_way,
  printed,
  /// The printer turned the sheet down before it used any paper or ribbon.
  refused,
  /// The link was lost, and the sheet with it.
  cut_off,
  /// Paper or ribbon may have been used, for nothing.
  spoiled,
};

/// One attempt at one sheet: what has been sent, what the printer has shown since, and so what
/// became of it. It does no input or output.
class Passage {
 public:
  Passage(Family family, std::uint64_t job, std::shared_ptr<const Sheet> sheet)
      : family_(family), job_(job), sheet_(std::move(sheet)) {}

  [[nodiscard]] std::uint64_t job() const { return job_; }
  /// The printer has said that the sheet is done, though it may still be on its way out.
  [[nodiscard]] bool finished() const { return finished_; }
  /// The printer has an unknown share of a part, or will not get the rest of the sheet.
  [[nodiscard]] bool torn() const { return torn_; }
  /// The printer has got past feeding, so whatever kept it from starting is cured.
  [[nodiscard]] bool fed() const { return fed_; }

  /// The part that the printer is ready for, or nothing. Call sent() once all of it has gone.
  ByteView take_part(const Reading& reading);
  void sent();
  /// No more of the sheet will be sent.
  void forsake();
  void link_lost() { watched_ = false; }
  void reset_sent() { reset_ = true; }

  /// Learns from a reading that may be old.
  void glimpse(const Reading& reading);
  /// Learns from a fresh reading.
  Fate judge(const Reading& reading);

 private:
  [[nodiscard]] bool complete() const { return parts_sent_ > sheet_->planes.size(); }
  [[nodiscard]] Fate judge_error(const Reading& reading);
  [[nodiscard]] Fate failure(const Reading& reading) const;

  Family family_;
  std::uint64_t job_;
  std::shared_ptr<const Sheet> sheet_;
  std::size_t parts_sent_ = 0;  ///< The opening, then the planes.
  bool torn_ = false;
  bool started_ = false;  ///< The printer has left idle.
  bool fed_ = false;
  bool finished_ = false;
  /// False from the loss of the link until the printer shows that it has kept its power.
  bool watched_ = true;
  /// The printer has the whole sheet but could not feed, and may yet do so by itself.
  bool balked_ = false;
  bool reset_ = false;
};

}  // namespace ribbon::selphy

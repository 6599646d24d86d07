#pragma once

#include <set>

#include "drivers/selphy/lost_sheets.h"
#include "drivers/selphy/retry_schedule.h"
#include "drivers/selphy/selphy_link.h"
#include "drivers/selphy/sheet_attempt.h"

namespace ribbon::selphy {

/// Follows one printer from status to status, and sends what each state calls for. Of jobs it knows
/// only the paper that they want.
class StateMachine {
 public:
  enum class State {
    /// Not yet idle on this link, so what the printer waits for is left over from an earlier one.
    connecting,
    /// A sheet can start, if the media fit and the retry schedule allows.
    idle,
    /// A sheet of ours is in the printer. SheetAttempt has its stages.
    printing,
    /// At work without us, as on a print from a memory card.
    busy,
    /// An error has stopped the printer, and it has no sheet of ours.
    halted,
    /// A reset has gone, and the next status shows what it did.
    resetting,
    /// Busy and standing still, even after a reset.
    stalled,
    /// Too many sheets were lost in a row, so a person must step in.
    given_up,
  };

  /// `on_printed` is called once for each sheet that comes out.
  StateMachine(Family family, std::function<void()> on_printed)
      : family_(family), on_printed_(std::move(on_printed)) {}

  /// Call before step() after any pause. `wanted` is the paper of the job at hand, if any.
  void resume(const SelphyLink& link, std::optional<Paper> wanted);
  /// Reads one status and acts on it, but starts no sheet and sends no plane. Returns whether
  /// anything has happened since the last step.
  bool step(const SelphyLink& link);

  [[nodiscard]] bool can_start() const;
  void start(SheetAttempt attempt);
  /// Sends the part of the sheet that the printer is ready for, and says if there was one.
  bool send_part(const SelphyLink& link);
  /// The rest of the sheet will not be sent. One that has all gone is not affected.
  void abandon();
  /// Has the printer drop the sheet, unless it is past feeding and needs no more data. Returns
  /// whether it sent a reset, whose effect the next steps show.
  bool withdraw(const SelphyLink& link);
  /// Calls `on_printed` now if the sheet is done, where that would otherwise wait for idle.
  void count_finished_sheet();
  /// The owner wants no more waiting.
  void try_now();
  void link_lost();

  /// Null unless a sheet of ours is in the printer.
  [[nodiscard]] const SheetAttempt* attempt() const { return attempt_ ? &*attempt_ : nullptr; }
  /// The printer may have finished a sheet that has not been counted, or may yet do so by itself.
  [[nodiscard]] bool unsettled() const { return attempt_ && attempt_->complete() && !counted_; }
  /// The attempt has not fed, and there is no sign that it will.
  [[nodiscard]] bool waits_for_a_person() const;
  [[nodiscard]] bool just_reset() const;
  [[nodiscard]] Duration unchanged_for() const { return read_at_ - changed_at_; }
  [[nodiscard]] Status status() const;

 private:
  void skip_old_status(const SelphyLink& link);
  [[nodiscard]] bool could_be_held() const;
  void look_for_cure(const Reading& before);
  void forget_stale_refusal();

  // One for each state or group of states. Each returns the next state.
  State while_connecting(const SelphyLink& link);
  State while_printing(const SelphyLink& link);
  State while_busy(const SelphyLink& link);
  State while_halted(const SelphyLink& link);
  State after_reset();
  State as_shown();

  void tend_held_sheet(const SelphyLink& link);
  State end_stalled_sheet(const SelphyLink& link);
  State end_attempt(const SelphyLink& link, Outcome outcome);
  void note_refusal(const Fault& fault);
  [[nodiscard]] bool reset_is_due() const;
  State reset(const SelphyLink& link);
  void take_back(const SelphyLink& link);
  void send(const SelphyLink& link, ByteView command);
  [[nodiscard]] std::optional<Fault> fault() const;

  Family family_;
  std::function<void()> on_printed_;
  std::optional<Paper> wanted_;
  State state_ = State::connecting;

  std::optional<SheetAttempt> attempt_;
  bool counted_ = false;

  /// Why the last attempt failed. An empty tray cannot be seen while idle, so this stands in.
  std::optional<Fault> refusal_;
  /// The sizes that a printer which does not say what it holds has turned down.
  std::set<Paper> wrong_sizes_;
  RetrySchedule retry_;
  LostSheets lost_;

  Reading reading_;
  std::optional<Reading> previous_;  ///< Nothing on a new link.
  TimePoint read_at_;
  TimePoint changed_at_;  ///< The status last changed, or a part went.
  TimePoint taken_back_at_;
  bool wrote_ = false;  ///< Since the last step.
  bool fault_was_reset_ = false;
};

}  // namespace ribbon::selphy

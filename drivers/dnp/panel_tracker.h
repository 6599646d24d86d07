#pragma once

#include <deque>
#include <vector>

#include "drivers/common/crash_note.h"
#include "drivers/dnp/lifetime_counter.h"

namespace ribbon::dnp {

enum class Outcome {
  printed,
  /// It is taken as printed, so that it cannot come out twice, but the printer cannot confirm it.
  unconfirmed,
  /// A fault, a power cut or a cancel kept it from coming out.
  interrupted,
  /// The printer took it, reported no fault, and did not print it.
  ignored,
  /// The printer reported bad data, or media that does not fit.
  rejected,
};

/// Works out what becomes of the panels that a printer has been sent. The printer has no job IDs,
/// so all that it has to go by is a series of readings. It does no input or output.
/// docs/protocols/dnp.md gives the rules.
class PanelTracker {
 public:
  struct SentPanel {
    int id = 0;
    int size_code = 0;
    bool is_large = false;
    bool counted = false;  ///< It has stepped the lifetime counter.
    bool guessed = false;  ///< That step may have belonged to the panel before it.
  };
  struct Verdict {
    int panel_id;
    Outcome outcome;
  };

  /// The panels whose fate this reading settles.
  std::vector<Verdict> observe(const Reading& reading, const std::string& serial_number);
  /// Call it before the panel's first byte, and only while can_send().
  void add(const SentPanel& panel);
  /// The last panel's START has been sent.
  void started(TimePoint now);
  void link_lost();
  /// A CANCEL has made the printer let go of all that it had.
  std::vector<Verdict> cancelled();

  [[nodiscard]] const std::deque<SentPanel>& panels() const { return panels_; }
  /// Whether one more panel could be told apart from those that the printer has.
  [[nodiscard]] bool can_send() const;
  /// The printer has had work for minutes, without a fault and without any progress.
  [[nodiscard]] bool is_stalled() const;

  /// All that a later run needs to take over. Nothing if the printer has no panel.
  [[nodiscard]] NoteEntries to_note() const;
  void restore(const NoteEntries& entries);

 private:
  void count_steps(const Reading& reading, bool watched);
  void on_fault(const Reading& reading, bool watched);
  void on_progress(const Reading& reading);
  void on_rest(const Reading& reading);
  void settle_after_fault();
  void settle_after_break();
  void settle(std::size_t count, Outcome outcome);
  [[nodiscard]] std::size_t counted() const;
  /// What has become of the last panel that was counted, if the printer was not seen to finish it.
  [[nodiscard]] Outcome last_counted(bool was_cut_short) const;

  std::deque<SentPanel> panels_;  ///< Oldest first.
  std::vector<Verdict> verdicts_;
  LifetimeCounter counter_;
  std::string serial_number_;
  std::optional<Reading> last_;

  // Since the printer was last seen at rest with every panel settled:
  std::optional<StatusCode> fault_;
  int prints_at_fault_ = 0;   ///< The lifetime counter when the fault was first seen.
  bool broke_ = false;        ///< The link was lost, or the server restarted.
  bool resumed_ = false;      ///< It has been seen printing since the last START, fault or break.
  bool had_gap_ = false;      ///< Two readings were far enough apart to hide a fault.
  bool fresh_break_ = false;  ///< There has been no reading since the break.

  std::optional<TimePoint> unacknowledged_;  ///< When a START was sent that no reading shows yet.
  std::optional<TimePoint> resting_since_;
  TimePoint last_change_;
};

}  // namespace ribbon::dnp

#pragma once

#include <set>

#include "drivers/common/fault.h"
#include "drivers/dnp/panel_tracker.h"

namespace ribbon::dnp {

/// The jobs' side of the panels in one printer: which sheets have been sent, and which are to be
/// credited. It outlasts jobs and connections, and through the crash note the server.
class SheetLedger {
 public:
  struct Sheet {
    std::uint64_t job_key = 0;
    /// How many sheets its job has left when this one is next. It stays the same as others finish.
    int remaining = 0;
    std::string name;  ///< "sheet 2 of job 7"
  };

  void keep_notes_in(NoteStore& notes);
  void on_late_sheets(const LateSheets& store) { finished_.on_late_sheets(store); }

  /// Takes in a reading, and credits what it shows to have come out. A feed may be null.
  void observe(const PrinterState& printer, const std::vector<SheetFeed*>& feeds);
  /// Call it before the panel's first byte.
  void sending(int size_code, bool is_large, MediaCode ribbon, const std::vector<Sheet>& sheets);
  void sent(TimePoint now);
  void link_lost() { tracker_.link_lost(); }
  /// A CANCEL has made the printer let go of all that it had.
  void cancelled();

  [[nodiscard]] const PanelTracker& tracker() const { return tracker_; }
  /// Whether that sheet must not be sent, because the printer has it or has printed it.
  [[nodiscard]] bool is_sent(std::uint64_t job_key, int remaining) const;
  /// The jobs with a sheet in the printer.
  [[nodiscard]] std::set<std::uint64_t> jobs_in_printer() const;
  /// Those, and the jobs with a sheet that is out but not credited.
  [[nodiscard]] std::vector<std::uint64_t> unsettled_jobs() const;

  /// Rises with each panel that has to be sent again.
  [[nodiscard]] int losses() const { return losses_; }
  /// Whether the printer has turned down a sheet of that job.
  [[nodiscard]] bool was_rejected(std::uint64_t job_key) const {
    return rejected_jobs_.contains(job_key);
  }
  /// The same, and forgets it.
  bool take_rejection(std::uint64_t job_key) { return rejected_jobs_.erase(job_key) > 0; }
  /// After a rejection among several panels, they go one at a time to find the cause.
  [[nodiscard]] bool sends_singly() const { return panels_to_send_singly_ > 0; }
  /// Adds what the user must be told of the panels: a stall, repeated failures or a doubt.
  void add_to(Status& status, TimePoint now) const;
  /// The owner has said "try now".
  void forget_failures();

 private:
  enum class State { in_printer, lost, out };
  struct Entry {
    Sheet sheet;
    int panel_id = 0;
    State state = State::in_printer;
  };

  void apply(const std::vector<PanelTracker::Verdict>& verdicts, TimePoint now);
  void release_finished_sheets();
  void save(Survive survive);

  PanelTracker tracker_;
  /// In the order of sending. A job is credited with its sheets in order, so one that is out stays
  /// here for as long as an earlier one is lost or in the printer.
  std::vector<Entry> entries_;
  int last_panel_id_ = 0;
  CrashNote note_{family_name};
  FinishedSheets finished_;

  std::set<std::uint64_t> rejected_jobs_;
  int panels_to_send_singly_ = 0;
  MediaCode ribbon_at_sending_ = 0;
  bool media_changed_ = false;  ///< Since then, which explains a rejection.
  int losses_ = 0;
  int ignored_in_a_row_ = 0;
  std::string unconfirmed_names_;
  TimePoint unconfirmed_at_;
};

}  // namespace ribbon::dnp

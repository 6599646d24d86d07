#pragma once

// Who gets the next sheet. These are pure functions of a picture of the queue.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "queue/jobs/tally.h"

namespace ribbon::queue {

struct SheetId {
  int job = 0;
  int sheet = 0;
  friend bool operator==(SheetId, SheetId) = default;
};

/// The jobs that wait or print, and the printers that they can have.
struct Schedule {
  struct Entry {
    int id = 0;
    std::string medium;
    int sheets = 1;  ///< At the least.
    Tally tally;
    bool begun = false;     ///< It goes on before older jobs that have not.
    bool shared = false;    ///< Several printers may work on it at once.
    bool frozen = false;    ///< By a pause, say: it keeps its place, but starts no sheet.
    int last_printer = -1;  ///< Which keeps a job that is not shared, for as long as it can.
  };

  struct Printer {
    bool ready = true;     ///< Nothing is wrong with it.
    bool free = true;      ///< It would start at once.
    bool resting = false;  ///< It is to be given nothing just now.
    bool leaving = false;  ///< It is given no sheets but those that it has left unconfirmed.
    /// It is not ready, and can be expected to give up its claims soon, if asked.
    bool gives_back = false;
    std::vector<std::string> loaded;  ///< Empty if that is not known.
    std::set<std::string> refused;    ///< Sizes that are known not to be loaded.
    std::set<int> deferred;           ///< Jobs that failed here, by no fault of their own.
    std::set<int> due;                ///< Those of them that are to be tried again.
    std::vector<SheetId> claimed;
    std::vector<SheetId> unconfirmed;  ///< It may yet finish these by itself.
    double seconds_per_sheet = 60;
    double seconds_into_sheet = 0;

    [[nodiscard]] bool takes(const std::string& medium) const;
  };

  std::vector<Entry> jobs;  ///< Oldest first.
  std::vector<Printer> printers;
  /// Printers get one sheet at a time, and only when ready. Otherwise the one printer gets a whole
  /// job, and waits out its faults with it.
  bool pooled = false;
  /// No job passes another, as with numbered forms.
  bool keeps_order = false;
};

struct Step {
  enum class Kind {
    wait,
    print,
    ask_back,  ///< The sheet that is due is with a printer that cannot go on.
  };
  Kind kind = Kind::wait;
  SheetId sheet;
  int holder = -1;  ///< For ask_back.
};

/// What a printer with no claim is to do. Free printers before it in the list choose first.
Step next_step_for(Schedule schedule, int printer);
/// The sheet that is due after those that a printer has claimed, unless a free printer will have
/// it.
std::optional<SheetId> partner_for(Schedule schedule, int printer);
/// The next `most` sheets that a busy printer is likely to get; unless pooled, one for each job.
std::vector<SheetId> likely_next(Schedule schedule, int printer, int most);

struct Forecast {
  int place = 0;
  std::optional<double> seconds;  ///< Until the job is done, if that needs no one's help.
};

/// By job. One that no printer can take is left out.
std::map<int, Forecast> forecast(Schedule schedule);

}  // namespace ribbon::queue

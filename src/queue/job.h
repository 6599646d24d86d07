#pragma once

#include <cstdint>
#include <ctime>
#include <nlohmann/json_fwd.hpp>
#include <optional>

#include "core/option.h"
#include "queue/jobs/tally.h"
#include "queue/sender.h"
#include "queue/steady_date.h"

namespace ribbon::queue {

enum class JobState {
  incoming,  ///< Created, and waiting for a document or for word that no more will come.
  held,
  pending,
  printing,
  stopping,  ///< Cancelled, and finishing the sheet in progress.
  canceled,
  aborted,
  completed,
};

std::string_view keyword(JobState state);

/// A hold that only the owner can lift.
enum class OwnerHold {
  none,
  asked,      ///< The owner held this job.
  approval,   ///< `guest-approval`
  new_jobs,   ///< Hold-New-Jobs
  set_aside,  ///< The server died twice while preparing it.
};

/// Who holds or releases a job.
enum class By { sender, owner };

/// Why a held or pending job is not printing.
enum class Wait {
  none,
  turn,
  held_by_sender,
  held_by_owner,
  approval,
  new_jobs_held,
  set_aside,
  media,     ///< Its size, medium(), is not loaded.
  owner,     ///< A file or a setting of the owner's is wrong.
  shortage,  ///< The machine has no process or thread to spare.
  slow,      ///< Its next page takes long to draw, and other jobs may pass it.
  printer,   ///< A pool's printer may still finish its last sheet by itself.
};

/// "held-by-owner"
std::string_view keyword(Wait wait);

/// One of a job's documents. Its password is not here, so that no copy of a job can show it.
struct Document {
  std::string format;
  Options options;  ///< Of print::document_options().
  int pages = 0;    ///< If a guest's have been counted. It is not stored.
};

struct Job {
  int id = 0;
  std::string uuid;
  /// What drivers know it by, also in their crash notes. A pool adds the sheet's number to it.
  std::uint64_t key = 0;
  std::string name;
  Sender sender;
  bool guest = false;
  /// It came under a limit on its guest's sheets, so it is remembered for as long as it counts.
  bool limited = false;
  std::string format;  ///< Of the first document.
  std::vector<Document> documents;
  std::uint64_t bytes = 0;  ///< Of all its documents.
  /// The job's own options over the queue's defaults, as they were when it came.
  Options options;
  /// The names of the options in which it departs from those defaults.
  std::set<std::string> chosen;
  /// It named no size, and came before the printer had said what is loaded.
  bool media_assumed = false;
  /// What was said about it when it came, such as which values were substituted.
  std::string note;

  bool hold = false;  ///< Its sender's.
  OwnerHold owner_hold = OwnerHold::none;
  /// The date at which a timed hold ends, or 0.
  std::time_t hold_until = 0;
  SteadyDate hold_ends{};

  JobState state = JobState::incoming;
  /// Why it failed, or a note on how it printed.
  std::string message;
  bool bad_document = false;
  bool bad_password = false;
  int sheets = 0;  ///< 0 until they have been counted.
  int sheets_done = 0;
  /// Sheets that are still to print although a later one is out, which a pool can bring about.
  std::set<int> skipped;
  /// In a pool: the members that have printed its sheets, or are doing so.
  std::vector<std::string> printers;
  /// How often the server has died while preparing the sheet that is next.
  int deaths = 0;
  std::time_t created = 0;
  std::time_t started = 0;
  std::time_t finished = 0;
  SteadyDate came{};
  SteadyDate ended{};

  // The rest is not stored.
  /// Its documents are on disk: it is yet to print, or is kept for a reprint.
  bool has_document = false;
  Wait wait = Wait::none;
  /// The size's label for Wait::media, the member for Wait::printer, else the failure's own words.
  /// For Wait::turn, those of any of a pool's members that have refused it.
  std::string wait_detail;
  /// 1 for the job that is printing or is next. 0 for one that is not in line.
  int place = 0;
  /// About how long until its last sheet is out. Nothing while that depends on a person.
  std::optional<std::chrono::seconds> time_left;

  [[nodiscard]] bool is_finished() const { return state >= JobState::canceled; }
  [[nodiscard]] bool is_held() const { return hold || owner_hold != OwnerHold::none; }
  /// Pending or printing.
  [[nodiscard]] bool is_in_line() const {
    return state == JobState::pending || state == JobState::printing;
  }
  [[nodiscard]] JobState state_when_waiting() const {
    return is_held() ? JobState::held : JobState::pending;
  }
  [[nodiscard]] Tally tally() const { return {sheets_done, skipped}; }
  [[nodiscard]] int copies() const;
  /// The PWG name of its size.
  [[nodiscard]] std::string medium() const;
  /// Its sheets, or one for each copy until they have been counted.
  [[nodiscard]] int least_sheets() const { return sheets > 0 ? sheets : copies(); }
};

inline constexpr int job_format_version = 3;
nlohmann::json job_to_json(const Job& job);
/// Reads any version. Throws if a field is missing or impossible.
Job job_from_json(const nlohmann::json& json);
/// Throws if it is impossible.
SteadyDate steady_date_from_json(const nlohmann::json& json);

/// The most bytes in a job's message. IPP's text values hold 1023.
inline constexpr std::size_t longest_job_message = 1000;

/// "urn:uuid:..."
std::string random_uuid();

}  // namespace ribbon::queue

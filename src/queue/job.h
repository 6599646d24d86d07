#pragma once

#include <ctime>
#include <nlohmann/json_fwd.hpp>

#include "core/option.h"

namespace ribbon::queue {

enum class JobState {
  incoming,  ///< Created, and waiting for its document.
  held,
  pending,
  printing,
  stopping,  ///< Cancelled, and finishing the sheet in progress.
  canceled,
  aborted,
  completed,
};

std::string_view keyword(JobState state);

/// Who sent a job, as far as the network lets us tell.
struct Sender {
  std::string user;
  std::string address;
  friend bool operator==(const Sender&, const Sender&) = default;
};

struct Job {
  int id = 0;
  std::string uuid;
  std::string name;
  Sender sender;
  std::string format;
  /// The job's own options over the queue's defaults, as they were when it came.
  Options options;
  bool hold = false;

  JobState state = JobState::incoming;
  /// Why it failed, or a note on how it printed.
  std::string message;
  bool bad_document = false;
  int sheets = 0;  ///< 0 until the document has been opened.
  int sheets_done = 0;
  std::time_t created = 0;
  std::time_t started = 0;
  std::time_t finished = 0;

  /// Its document is on disk: it is yet to print, or is kept for a reprint. Not stored.
  bool has_document = false;

  [[nodiscard]] bool is_finished() const { return state >= JobState::canceled; }
};

inline constexpr int job_format_version = 1;
nlohmann::json job_to_json(const Job& job);
/// Throws if a field is missing or impossible.
Job job_from_json(const nlohmann::json& json);

/// "urn:uuid:..."
std::string random_uuid();

}  // namespace ribbon::queue

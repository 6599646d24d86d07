#pragma once

#include <functional>

#include "queue/job.h"
#include "storage/spool.h"

namespace ribbon::queue {

/// A job as a client asks for it.
struct JobRequest {
  std::string name;
  Sender sender;
  Options options;
  bool hold = false;
  bool guest = false;
  /// Holds it until this date, whatever `hold` says. A date that has passed holds nothing.
  std::time_t hold_until = 0;
  /// Stays in the job's message in every state.
  std::string note;
};

/// A request whose options have passed.
struct CheckedJob {
  JobRequest request;
  Options options;               ///< Those that it will print with.
  std::set<std::string> chosen;  ///< As in Job, like the next.
  bool media_assumed = false;
};

/// A document that has arrived.
struct Upload {
  std::unique_ptr<storage::SpoolFile> file;
  std::string format;  ///< The client's label.
  Options options;     ///< Of print::document_options().
  std::string password;
  /// Whether its client has gone, which ends the counting of its pages. It may be empty.
  std::function<bool()> abandoned;
  int pages = 0;  ///< As in Document.
};

/// A document of a job that the queue has.
struct StoredDocument {
  std::shared_ptr<const storage::SpoolFile> file;  ///< It lasts as long as someone holds it.
  std::string format;
  Options options;
  std::string password;  ///< Empty once the job has ended.
};

}  // namespace ribbon::queue

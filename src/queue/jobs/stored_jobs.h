#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "queue/job.h"
#include "storage/spool.h"

namespace ribbon::queue {

/// One of a job's documents on the disk.
struct JobFile {
  std::shared_ptr<storage::SpoolFile> content;
  std::string password;
};

/// A queue's jobs as the last run left them.
struct StoredJobs {
  struct Entry {
    Job job;
    std::vector<JobFile> files;  ///< Empty unless all of its documents are there.
    bool was_preparing = false;  ///< The server died while making one of its pages.
  };

  std::vector<Entry> entries;
  int highest_id = 0;  ///< Of damaged records too.
  std::optional<Stamp> last_saved;
};

}  // namespace ribbon::queue

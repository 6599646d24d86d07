#pragma once

#include <chrono>

#include "storage/spool.h"

namespace ribbon::queue {

struct Limits : storage::SpoolLimits {
  /// For each queue, like the next two.
  int waiting_jobs = 1000;
  int remembered_jobs = 500;
  int kept_documents = 20;
  /// How long a job that was created without its document waits for it.
  std::chrono::seconds document_timeout{60};
};

}  // namespace ribbon::queue

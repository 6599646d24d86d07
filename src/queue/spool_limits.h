#pragma once

#include <chrono>
#include <cstdint>

namespace ribbon::queue {

inline constexpr std::uint64_t mebibyte = 1 << 20;

struct Limits {
  std::uint64_t document_size = 1024 * mebibyte;
  /// For all queues together.
  std::uint64_t spool_size = 8192 * mebibyte;
  /// Uploads leave this much of the disk free, so that accepted jobs can record their progress.
  std::uint64_t disk_reserve = 16 * mebibyte;
  /// For each queue, like the next two.
  int waiting_jobs = 1000;
  int remembered_jobs = 500;
  int kept_documents = 20;
  /// How long a job that was created without its document waits for it.
  std::chrono::seconds document_timeout{60};
};

}  // namespace ribbon::queue

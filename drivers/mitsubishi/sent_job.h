#pragma once

#include <filesystem>

#include "drivers/mitsubishi/messages.h"

namespace ribbon::mitsubishi {

/// A printer job whose end has not been seen.
struct SentJob {
  /// The sheets on the panel that belong to one of the queue's jobs.
  struct Share {
    std::uint64_t job_key;
    int sheets;
  };

  JobId id = 0;
  int deck = 0;
  std::vector<Share> shares;
  std::string serial_number;
  Deck before;
  /// The printer starts on nothing less.
  bool wholly_sent = false;

  [[nodiscard]] int sheets_of(std::uint64_t job_key) const;
};

/// Keeps a wholly sent job in a file, so that its end can be learned after a restart. Losing the
/// file costs a repeated sheet at worst, so one that cannot be written does not stop the printing.
class SentJobFile {
 public:
  /// Returns what an earlier run left. Until this call nothing is kept.
  std::optional<SentJob> open(std::filesystem::path file);
  void keep(const SentJob& job);
  /// Call it before the sheets are counted, since counting them twice would lose a print. If the
  /// disk refuses, the next call tries again.
  void erase();

 private:
  std::filesystem::path file_;
  bool exists_ = false;
};

}  // namespace ribbon::mitsubishi

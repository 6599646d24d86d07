#pragma once

#include "drivers/common/crash_note.h"
#include "drivers/mitsubishi/messages.h"

namespace ribbon::mitsubishi {

/// A printer job whose end has not been seen.
struct SentJob {
  JobId id = 0;
  int deck = 0;
  std::vector<JobSheets> sheets;  ///< Those on the panel, of one job or of two.
  std::string serial_number;
  Deck before;
  /// The printer starts on nothing less.
  bool wholly_sent = false;
};

/// The crash note's entry for a job that was wholly sent.
NoteEntry to_note_entry(const SentJob& job);
/// Nothing for an entry that makes no sense.
std::optional<SentJob> from_note_entry(const NoteEntry& entry);

}  // namespace ribbon::mitsubishi

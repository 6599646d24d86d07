#include "drivers/mitsubishi/sent_job.h"

#include <algorithm>
#include <limits>

namespace ribbon::mitsubishi {

NoteEntry to_note_entry(const SentJob& job) {
  return {.kind = "sent",
          .sheets = job.sheets,
          .numbers = {{"id", job.id},
                      {"deck", job.deck},
                      {"error", job.before.error},
                      {"lifetime-prints", job.before.lifetime_prints.value_or(-1)}},
          .texts = {{"serial-number", job.serial_number}}};
}

std::optional<SentJob> from_note_entry(const NoteEntry& entry) {
  const std::optional<int> id = entry.number("id", 1, std::numeric_limits<JobId>::max());
  const std::optional<int> deck = entry.number("deck", 0, 1);
  const auto fit_a_panel = [](JobSheets sheets) { return sheets.count == 1 || sheets.count == 2; };
  if (!id || !deck || !std::all_of(entry.sheets.begin(), entry.sheets.end(), fit_a_panel)) {
    return std::nullopt;
  }
  SentJob job{.id = static_cast<JobId>(*id),
              .deck = *deck,
              .sheets = entry.sheets,
              .serial_number = entry.text("serial-number"),
              .wholly_sent = true};
  job.before.error = static_cast<std::uint8_t>(entry.number("error", 0, 0xFF).value_or(0));
  job.before.lifetime_prints = entry.number("lifetime-prints");
  return job;
}

}  // namespace ribbon::mitsubishi

#pragma once

#include "core/driver.h"
#include "drivers/mitsubishi/command_channel.h"
#include "drivers/mitsubishi/prepared_planes.h"
#include "drivers/mitsubishi/sent_job.h"

namespace ribbon::mitsubishi {

enum class Outcome { open, printed, not_printed, rejected };

/// How the next sheet of one job has fared so far.
struct Failures {
  std::uint64_t job_key = 0;
  int remaining = 0;
  int count = 0;
  std::uint32_t last_state = 0;
  int last_deck = -1;
  bool refused_after_power_cut = false;
};

/// What is known of one printer, across jobs and connections.
struct PrinterRecord {
  const ModelRow& model;
  QuietPeriod quiet;
  PrinterStatus printer;
  JobId last_id = 0;
  std::optional<SentJob> sent;
  CrashNote note{family_name};  ///< Has `sent`, once that is wholly sent.
  Failures failures;
  FinishedSheets finished;
  /// Of the panel that was sent last, or of the one expected next.
  std::unique_ptr<PreparedPlanes> planes;

  /// Reads the printer's status, keeping the ribbon's last values while it sleeps.
  void refresh(CommandChannel& channel);
  /// The deck that was given `sent`.
  [[nodiscard]] int sent_deck() const;
  /// What became of `sent`. The printer may take a moment to know of a job, until it is `overdue`.
  [[nodiscard]] Outcome outcome(const JobStatus& progress, bool overdue) const;
  void forget_sent();
  /// Forgets `sent`, and tells each job of its sheets: through its feed, if that is among `feeds`.
  void credit(const std::vector<SheetFeed*>& feeds);
  /// Has `planes` be that panel's, which they may be already.
  void prepare(const Panel& panel);
};

}  // namespace ribbon::mitsubishi

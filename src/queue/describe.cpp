#include "queue/describe.h"

#include <fmt/core.h>

#include "queue/plain_text.h"

namespace ribbon::queue {
namespace {

std::string sentences(std::initializer_list<std::string_view> parts) {
  std::string text;
  for (const std::string_view part : parts) {
    if (!part.empty()) text.append(text.empty() ? "" : " ").append(part);
  }
  return plain_text(text, 1023);
}

constexpr std::string_view resumes = "Printing resumes by itself.";

}  // namespace

std::string describe(const Snapshot& queue) {
  const Status& status = queue.status;
  std::string_view state = queue.printing ? "Printing." : "Ready.";
  if (queue.config.paused) {
    state = queue.printing ? "Pausing." : "Paused by the owner.";
  } else if (status.blocked) {
    return sentences({status.message, queue.printing ? resumes : "", queue.notice});
  }
  return sentences(
      {state, status.message, queue.config.accepting ? "" : "Not accepting jobs.", queue.notice});
}

std::string describe(const Job& job, const Snapshot& queue) {
  const Status& status = queue.status;
  switch (job.state) {
    case JobState::incoming:
      return "Waiting for the document.";
    case JobState::held:
      return "Held until it is released.";
    case JobState::pending:
      if (queue.config.paused) return "Waiting: the owner has paused the printer.";
      return sentences({"Waiting its turn.", status.blocked ? status.message : ""});
    case JobState::printing:
      if (status.blocked) return sentences({status.message, resumes});
      if (job.sheets == 0) return "Preparing the document.";
      return sentences({fmt::format("Printing sheet {} of {}.",
                                    std::min(job.sheets_done + 1, job.sheets), job.sheets),
                        status.message, job.message});
    case JobState::stopping:
      return "Cancelled: finishing the sheet in progress.";
    case JobState::canceled:
      return "Cancelled.";
    case JobState::aborted:
      return job.message;
    case JobState::completed:
      break;
  }
  return sentences({"Printed.", job.message});
}

}  // namespace ribbon::queue

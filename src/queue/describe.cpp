#include "queue/describe.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/plain_text.h"
#include "print/catalogue.h"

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

std::string describe_hold(const Job& job) {
  if (job.wait == Wait::approval) return "Waiting for the owner's approval.";
  if (job.wait == Wait::new_jobs_held) return "Held: the owner is holding all new jobs.";
  if (job.wait == Wait::set_aside) {
    return "Set aside: the server died twice while preparing it. The owner can release it.";
  }
  const std::string_view held = job.wait == Wait::held_by_owner ? "Held by the owner" : "Held";
  if (job.hold_until == 0) return fmt::format("{} until it is released.", held);
  std::tm local{};
  localtime_r(&job.hold_until, &local);
  std::array<char, 64> date{};
  std::strftime(date.data(), date.size(), "%Y-%m-%d %H:%M %Z", &local);
  return fmt::format("{} until {}.", held, date.data());
}

std::string describe_place(const Job& job) {
  if (job.place == 0) return {};
  if (!job.time_left) return fmt::format("Number {} in line.", job.place);
  const auto minutes = std::chrono::ceil<std::chrono::minutes>(*job.time_left).count();
  return fmt::format("Number {} in line, done in about {}.", job.place,
                     minutes <= 1 ? "a minute" : fmt::format("{} minutes", minutes));
}

std::string describe_loaded(const Snapshot& queue) {
  const auto& loaded = queue.status.loaded_media;
  std::string labels;
  for (const Medium& medium : print::find_driver(queue.config.driver_name).model().media) {
    if (loaded && std::count(loaded->begin(), loaded->end(), medium.name) > 0)
      labels += (labels.empty() ? "" : ", ") + medium.label;
  }
  return labels.empty() ? "" : fmt::format("What is loaded now prints {}.", labels);
}

std::string describe_wait(const Job& job, const Snapshot& queue) {
  if (queue.config.paused) return "Waiting: the owner has paused the printer.";
  switch (job.wait) {
    case Wait::media:
      return sentences(
          {fmt::format("Waiting for {}: it prints when that is loaded.", job.wait_detail),
           describe_loaded(queue)});
    case Wait::owner:
      return sentences({"Waiting for the owner.", job.wait_detail, resumes});
    case Wait::shortage:
      return sentences({job.wait_detail, "It will be tried again."});
    case Wait::slow:
      return job.wait_detail;
    case Wait::printer:
      return fmt::format("Waiting for {}, which may still finish its sheet.", job.wait_detail);
    default:
      return sentences({"Waiting its turn.", describe_place(job), job.wait_detail,
                        queue.status.blocked ? queue.status.message : ""});
  }
}

/// " on left and right"
std::string on_printers(const Job& job) {
  std::string text;
  for (const std::string& name : job.printers)
    text += (text.empty() ? " on " : &name == &job.printers.back() ? " and " : ", ") + name;
  return text;
}

std::string describe_state(const Job& job, const Snapshot& queue) {
  const Status& status = queue.status;
  switch (job.state) {
    case JobState::incoming:
      return job.documents.empty() ? "Waiting for the document." : "Waiting for more documents.";
    case JobState::held:
      return describe_hold(job);
    case JobState::pending:
      return describe_wait(job, queue);
    case JobState::printing:
      if (status.blocked) return sentences({status.message, resumes});
      if (job.sheets == 0) return "Preparing the document.";
      return sentences(
          {fmt::format("Printing sheet {} of {}{}.", std::min(job.sheets_done + 1, job.sheets),
                       job.sheets, on_printers(job)),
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
  return sentences({fmt::format("Printed{}.", on_printers(job)), job.message});
}

}  // namespace

std::string describe(const Snapshot& queue) {
  const Status& status = queue.status;
  std::string warnings;
  for (const Warning& warning : queue.warnings) warnings = sentences({warnings, warning.message});
  std::string_view state = queue.printing ? "Printing." : "Ready.";
  if (queue.config.paused) {
    state = queue.printing ? "Pausing." : "Paused by the owner.";
  } else if (status.blocked) {
    return sentences({status.message, queue.printing ? resumes : "", warnings, queue.notice});
  }
  return sentences({state, status.message, queue.config.accepting ? "" : "Not accepting jobs.",
                    queue.config.hold_new_jobs ? "New jobs are held." : "", warnings,
                    queue.notice});
}

std::string describe(const Job& job, const Snapshot& queue) {
  return sentences({describe_state(job, queue), job.note});
}

}  // namespace ribbon::queue

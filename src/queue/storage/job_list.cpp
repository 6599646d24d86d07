#include "queue/storage/job_list.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "queue/refusal.h"
#include "queue/storage/stored_file.h"

namespace ribbon::queue {
namespace {

StoredFile job_file(const std::filesystem::path& directory, int id) {
  return {directory / fmt::format("{}.json", id), job_format_version};
}

std::filesystem::path document_path(const std::filesystem::path& directory, int id) {
  return directory / fmt::format("{}.document", id);
}

}  // namespace

JobList::JobList(std::filesystem::path directory, Spool& spool, Log log)
    : directory_(std::move(directory)), spool_(spool), log_(std::move(log)) {
  create_private_directory(directory_);
  for (const int id : numbered_entries(directory_)) load(id);
}

void JobList::load(int id) {
  highest_id_ = id;
  Job job;
  const auto read = [&](const nlohmann::json& json) {
    job = job_from_json(json);
    if (job.id != id) throw Error("it describes another job");
  };
  const bool found = job_file(directory_, id).load(read, log_);
  std::shared_ptr<SpoolFile> document = spool_.adopt(document_path(directory_, id));
  if (!found || job.state == JobState::incoming) {
    // Unless its record is damaged or out of reach, this upload was never acknowledged.
    const auto beside = [&](const char* suffix) {
      return exists(directory_ / fmt::format("{}.json{}", id, suffix));
    };
    if (document) document->keep(beside(".damaged") || (!found && beside("")));
    if (found) jobs_[id] = job;
    return;
  }
  if (job.state == JobState::printing) job.state = JobState::pending;
  if (job.state == JobState::stopping) {
    job.state = JobState::canceled;
    job.finished = job.started;
  }
  if (!document && !job.is_finished()) {
    job.state = JobState::aborted;
    job.finished = std::time(nullptr);
    job.message = "The document is missing from the server's disk: send it again.";
  }
  job.has_document = document != nullptr;
  if (document) documents_[id] = std::move(document);
  jobs_[id] = job;
}

const Job& JobList::at(int id) const {
  const auto found = jobs_.find(id);
  if (found == jobs_.end())
    throw Refusal(Refusal::Cause::not_found, fmt::format("There is no job {}.", id));
  return found->second;
}

int JobList::unfinished() const {
  return static_cast<int>(std::count_if(
      jobs_.begin(), jobs_.end(), [](const auto& entry) { return !entry.second.is_finished(); }));
}

std::shared_ptr<const SpoolFile> JobList::document(int id) const {
  const auto found = documents_.find(id);
  return found == documents_.end() ? nullptr : found->second;
}

const Job& JobList::commit(Job job, std::unique_ptr<SpoolFile> document) {
  // Saving the record also puts the document's new name on the disk: they share the directory.
  if (document) document->move_to(document_path(directory_, job.id));
  job_file(directory_, job.id).save(job_to_json(job));
  if (document) {
    document->keep(true);
    documents_[job.id] = std::move(document);
  }
  unsaved_.erase(job.id);
  job.has_document = documents_.contains(job.id);
  highest_id_ = std::max(highest_id_, job.id);
  Job& stored = jobs_[job.id];
  return stored = std::move(job);
}

void JobList::record(const Job& job) {
  try {
    commit(job);
  } catch (const Error& error) {
    log_(LogLevel::error, fmt::format("Job {}'s progress is not saved. {}", job.id, error.what()));
    jobs_[job.id] = job;
    unsaved_.insert(job.id);
    // On the disk the job still waits, and with its document it would print after a restart.
    if (job.state >= JobState::stopping && job.has_document) drop_document(job.id);
  }
}

void JobList::catch_up() {
  for (const int id : std::set(unsaved_)) {
    try {
      commit(jobs_.at(id));
    } catch (const Error&) {
      continue;  // It has been logged.
    }
  }
}

void JobList::prune(std::time_t finished_by, int documents, int records) {
  std::vector<int> forgotten;
  // NOLINTNEXTLINE(modernize-loop-convert): clang 14 cannot parse std::views::reverse.
  for (auto newest = jobs_.rbegin(); newest != jobs_.rend(); ++newest) {
    const Job& job = newest->second;
    if (!job.is_finished()) continue;
    const bool forget = --records < 0;
    if (job.has_document && (forget || job.finished <= finished_by || --documents < 0)) {
      drop_document(job.id);
    }
    if (forget) forgotten.push_back(job.id);
  }
  for (const int id : forgotten) {
    job_file(directory_, id).remove();
    jobs_.erase(id);
    unsaved_.erase(id);
  }
}

void JobList::drop_document(int id) {
  documents_.extract(id).mapped()->keep(false);
  jobs_.at(id).has_document = false;
}

}  // namespace ribbon::queue

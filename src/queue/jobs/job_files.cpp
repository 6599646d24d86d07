#include "queue/jobs/job_files.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>

#include "core/error.h"
#include "storage/stored_file.h"

namespace ribbon::queue {
namespace {

storage::StoredFile job_record(const std::filesystem::path& directory, int id) {
  return {directory / fmt::format("{}.json", id), job_format_version};
}

bool is_there(const std::filesystem::path& path) {
  std::error_code unreadable;
  return exists(path, unreadable);
}

Stamp stamp_of(const nlohmann::json& record, const Job& job) {
  if (!record.contains("saved")) {
    const std::time_t date = std::max({job.created, job.started, job.finished});
    return {std::chrono::seconds(date), date};
  }
  const auto date = std::chrono::duration_cast<std::chrono::seconds>(
      steady_date_from_json(record.at("saved-date")));
  return {steady_date_from_json(record.at("saved")), static_cast<std::time_t>(date.count())};
}

}  // namespace

JobFiles::JobFiles(std::filesystem::path directory, storage::Spool& spool)
    : directory_(std::move(directory)), spool_(spool) {
  storage::create_private_directory(directory_);
}

StoredJobs JobFiles::load(const Log& log) const {
  StoredJobs stored;
  for (const int id : storage::numbered_entries(directory_)) load_job(id, stored, log);
  return stored;
}

void JobFiles::load_job(int id, StoredJobs& stored, const Log& log) const {
  stored.highest_id = id;
  Job job;
  Stamp stamp;
  const auto read = [&](const nlohmann::json& json) {
    job = job_from_json(json);
    if (job.id != id) throw Error("it describes another job");
    stamp = stamp_of(json, job);
  };
  if (!job_record(directory_, id).load(read, log)) {
    // Unless its record is damaged or out of reach, this upload was never acknowledged.
    if (!is_there(path_of(id, "json")) && !is_there(path_of(id, "json.damaged")))
      delete_strays(id, 0);
    return;
  }
  if (!stored.last_saved || stamp.steady > stored.last_saved->steady) stored.last_saved = stamp;
  if (job.is_finished()) delete_passwords(job);
  const std::filesystem::path mark = path_of(id, "preparing");
  stored.entries.push_back({job, load_documents(job), is_there(mark)});
  unlink(mark.c_str());
}

std::vector<JobFile> JobFiles::load_documents(const Job& job) const {
  std::vector<JobFile> files;
  for (std::size_t index = 0; index < job.documents.size(); ++index) {
    std::shared_ptr<storage::SpoolFile> content = spool_.adopt(path_of(job.id, "document", index));
    if (!content) continue;
    std::ifstream password(path_of(job.id, "password", index), std::ios::binary);
    files.push_back({std::move(content), {std::istreambuf_iterator<char>(password), {}}});
  }
  // Beside a damaged record, the spare may be an older one that knows of fewer documents.
  if (!is_there(path_of(job.id, "json.damaged"))) delete_strays(job.id, job.documents.size());
  if (files.size() == job.documents.size()) return files;
  for (const JobFile& file : files) file.content->keep(false);
  return {};
}

void JobFiles::save(const Job& job, SteadyDate now, const std::vector<JobFile>& new_files) const {
  const std::size_t first = job.documents.size() - new_files.size();
  try {
    // Saving the record also puts the documents' new names on the disk: they share the directory.
    for (std::size_t index = first; const JobFile& file : new_files) {
      file.content->move_to(path_of(job.id, "document", index));
      if (!file.password.empty())
        storage::write_private_file(path_of(job.id, "password", index), file.password);
      ++index;
    }
    nlohmann::json json = job_to_json(job);
    json["saved"] = now.count();
    json["saved-date"] = SteadyDate(std::chrono::seconds(std::time(nullptr))).count();
    job_record(directory_, job.id).save(std::move(json));
  } catch (const std::exception&) {
    if (!new_files.empty()) delete_strays(job.id, first);
    if (job.is_finished()) delete_passwords(job);
    throw;
  }
  if (job.is_finished()) delete_passwords(job);
}

void JobFiles::remove(int id) const { job_record(directory_, id).remove(); }

std::shared_ptr<void> JobFiles::mark_preparing(int id) {
  count_mark(id, 1);
  return {this, [id](JobFiles* files) { files->count_mark(id, -1); }};
}

/// The mark is an empty file. It is not flushed: the kernel outlives the crashes that it is for.
void JobFiles::count_mark(int id, int change) {
  const KeyedMutex::Lock marking(marking_, id);
  std::unique_lock lock(marks_mutex_);
  const int count = marks_[id] += change;
  if (count == 0) marks_.erase(id);
  lock.unlock();
  const std::filesystem::path mark = path_of(id, "preparing");
  if (count == 0) {
    unlink(mark.c_str());
  } else if (count == change) {
    const Descriptor file(open(mark.c_str(), O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600));
    if (file) storage::leave_to_directory_owner(file, mark);
  }
}

void JobFiles::delete_strays(int id, std::size_t from) const {
  for (std::size_t index = from;; ++index) {
    unlink(path_of(id, "password", index).c_str());
    if (unlink(path_of(id, "document", index).c_str()) != 0) return;
  }
}

/// And one more, of a document that was being stored when the job ended.
void JobFiles::delete_passwords(const Job& job) const {
  for (std::size_t index = 0; index <= job.documents.size(); ++index)
    unlink(path_of(job.id, "password", index).c_str());
}

std::filesystem::path JobFiles::path_of(int id, std::string_view suffix) const {
  return directory_ / fmt::format("{}.{}", id, suffix);
}

/// 7.document, 7.document-2 and so on.
std::filesystem::path JobFiles::path_of(int id, std::string_view kind, std::size_t index) const {
  return index == 0 ? path_of(id, kind) : path_of(id, fmt::format("{}-{}", kind, index + 1));
}

}  // namespace ribbon::queue

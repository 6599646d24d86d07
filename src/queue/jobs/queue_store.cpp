#include "queue/jobs/queue_store.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <nlohmann/json.hpp>

#include "core/error.h"
#include "storage/stored_file.h"

namespace ribbon::queue {
namespace {

storage::StoredFile counts_file(const std::filesystem::path& directory) {
  return {directory / "counts.json", counts_format_version};
}

}  // namespace

QueueStore::QueueStore(const std::filesystem::path& directory, storage::Spool& spool, Log log)
    : directory_(directory),
      spool_(spool),
      log_(std::move(log)),
      job_files_(directory / "jobs", spool) {}

Counts QueueStore::load_counts(const Log& log) const {
  Counts counts;
  counts_file(directory_)
      .load([&](const nlohmann::json& json) { counts = counts_from_json(json); }, log);
  return counts;
}

void QueueStore::save_or_throw(const Job& job, SteadyDate now,
                               const std::vector<JobFile>& new_files) const {
  job_files_.save(job, now, new_files);
}

void QueueStore::save_or_throw(const Config& config) const {
  config_file(directory_).save(config_to_json(config));
}

void QueueStore::save_or_throw(const Counts& counts) const {
  counts_file(directory_).save(counts_to_json(counts));
}

void QueueStore::stage(const Job& job, SteadyDate now) {
  stage_write(job.id, [this, job, now] { job_files_.save(job, now); });
}

void QueueStore::stage(const Config& config) {
  stage_write(config_record, [this, config] { save_or_throw(config); });
}

void QueueStore::stage(const Counts& counts) {
  stage_write(counts_record, [this, counts] { save_or_throw(counts); });
}

void QueueStore::stage_removal(int id) {
  stage_write(id, [this, id] { job_files_.remove(id); });
}

void QueueStore::stage_write(int record, Write write) {
  const std::lock_guard guard(mutex_);
  staged_[record].write = std::move(write);
}

void QueueStore::stage_deletion(int id, std::vector<JobFile> files) {
  const std::lock_guard guard(mutex_);
  for (JobFile& file : files) staged_[id].to_delete.push_back(std::move(file.content));
}

bool QueueStore::is_staged(int record) const {
  const std::lock_guard guard(mutex_);
  return staged_.contains(record);
}

std::vector<int> QueueStore::staged_records() const {
  const std::lock_guard guard(mutex_);
  std::vector<int> records;
  records.reserve(staged_.size());
  for (const auto& entry : staged_) records.push_back(entry.first);
  return records;
}

std::string QueueStore::trouble() const {
  const std::lock_guard guard(mutex_);
  if (read_only_) return "The server's disk has become read-only.";
  return failures_.empty() ? "" : failures_.begin()->second;
}

std::optional<std::string> QueueStore::flush(int record) {
  const KeyedMutex::Lock writing = lock(record);
  std::unique_lock guard(mutex_);
  auto entry = staged_.extract(record);
  if (!entry) return std::nullopt;
  guard.unlock();

  Staged& staged = entry.mapped();
  std::optional<std::string> failure;
  try {
    if (staged.write) spool_.store_record(staged.write);
  } catch (const Error& error) {
    failure = error.what();
  }
  const bool deletes = !staged.to_delete.empty();

  guard.lock();
  for (auto& file : staged.to_delete) {
    file->keep(false);
    dropped_.push_back(std::move(file));
  }
  const bool failed_before = failures_.erase(record) > 0;
  if (failure) {
    failures_[record] = *failure;
    if (Write& next = staged_[record].write; !next) next = std::move(staged.write);
  }
  guard.unlock();

  if (deletes) delete_unused_files();
  if (failure && !failed_before && record > 0)
    log_(LogLevel::error, fmt::format("Job {}'s progress is not saved. {}", record, *failure));
  return failure;
}

void QueueStore::delete_unused_files() {
  Files unused;  // Destroyed, and so deleted, after the lock has been released.
  const std::lock_guard guard(mutex_);
  for (auto& file : dropped_) {
    if (file.use_count() == 1) unused.push_back(std::move(file));
  }
  std::erase(dropped_, nullptr);
}

void QueueStore::check_disk() {
  delete_unused_files();
  spool_.renew_reserve();
  // Known before a sheet is fed, and not only when its record fails.
  const bool read_only = access(directory_.c_str(), W_OK) != 0 && errno == EROFS;
  const std::lock_guard guard(mutex_);
  read_only_ = read_only;
}

}  // namespace ribbon::queue

// What the worker does with a queue's jobs.

#include <fmt/core.h>

#include "core/error.h"
#include "queue/plain_text.h"
#include "queue/queue.h"

namespace ribbon::queue {
namespace {

constexpr std::size_t longest_message = 1000;  // IPP's text values hold 1023 bytes.
constexpr auto longest_silence = std::chrono::seconds(1);

}  // namespace

std::optional<Assignment> Queue::take_next(Duration timeout, const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  if (!job_ready_.wait_for(lock, stop, timeout, [this] { return first_in_line() != nullptr; })) {
    return std::nullopt;
  }
  Job job = *first_in_line();
  job.state = JobState::printing;
  state_changed_ = std::time(nullptr);
  if (job.started == 0) job.started = state_changed_;
  jobs_.record(job);
  printing_id_ = job.id;
  last_report_ = real_clock().now();
  return assign(job);
}

std::optional<Assignment> Queue::peek_next() {
  const std::lock_guard lock(mutex_);
  const Job* job = first_in_line();
  return job != nullptr ? std::optional(assign(*job)) : std::nullopt;
}

const Job* Queue::first_in_line() const {
  if (closed_ || config_.paused) return nullptr;
  const Job* first = nullptr;
  for (const auto& [id, job] : jobs_.all()) {
    if (job.state != JobState::pending) continue;
    // A job that was interrupted goes on before an older one that has been released since.
    if (job.started != 0) return &job;
    if (first == nullptr) first = &job;
  }
  return first;
}

Assignment Queue::assign(const Job& job) {
  return {job, jobs_.document(job.id), stops_[job.id].get_token()};
}

void Queue::report(const Status& status) {
  const std::lock_guard lock(mutex_);
  last_report_ = real_clock().now();
  if (status == status_) return;
  if (status.reasons != status_.reasons) {
    state_changed_ = std::time(nullptr);
    log(status.blocked ? LogLevel::warning : LogLevel::info,
        status.message.empty() ? "The printer is ready." : status.message);
  }
  if (status.loaded_media != status_.loaded_media) remember_media(status);
  status_ = status;
}

/// A job that comes while the printer is off, or open, is then still made for the right size.
void Queue::remember_media(const Status& status) {
  const Settings settings(driver_, config_.settings, context_.state_directory);
  const std::string remembered = settings.ready_media({}).front();
  const std::vector<std::string> loaded = settings.ready_media(status);
  if (loaded.empty() || std::find(loaded.begin(), loaded.end(), remembered) != loaded.end()) return;
  try {
    change_config([&](Config& config) { config.settings["media-ready"] = loaded.front(); });
  } catch (const Error& error) {
    log(LogLevel::warning, fmt::format("The loaded media is not saved. {}", error.what()));
  }
}

void Queue::report_progress(int id, int sheets, int sheets_done, std::string_view note) {
  const std::lock_guard lock(mutex_);
  if (!jobs_.all().contains(id)) return;
  Job job = jobs_.at(id);
  job.sheets = std::max(sheets, sheets_done);
  job.sheets_done = sheets_done;
  job.message = plain_text(note, longest_message);
  jobs_.record(job);
  last_report_ = real_clock().now();  // Afterwards: a slow disk is not a silent printer.
}

void Queue::put_down(int id, const std::exception* failure) {
  const std::lock_guard lock(mutex_);
  printing_id_ = 0;
  stops_.erase(id);
  state_changed_ = std::time(nullptr);
  if (!jobs_.all().contains(id) || jobs_.at(id).is_finished()) return;
  Job job = jobs_.at(id);
  if (job.state == JobState::stopping) {
    end_job(job, JobState::canceled, {});
  } else if (failure != nullptr) {
    job.bad_document = dynamic_cast<const DocumentError*>(failure) != nullptr;
    end_job(job, JobState::aborted, failure->what());
  } else if (job.sheets > 0 && job.sheets_done == job.sheets) {
    end_job(job, JobState::completed, job.message);
  } else {
    job.state = JobState::pending;
    jobs_.record(job);
  }
}

void Queue::end_job(Job job, JobState state, std::string_view message) {
  job.message = plain_text(message, longest_message);
  job.state = state;
  job.finished = std::time(nullptr);
  jobs_.record(job);
  document_due_.erase(job.id);
  stops_.erase(job.id);
  log(state == JobState::aborted ? LogLevel::warning : LogLevel::info,
      fmt::format("Job {} is {}, after {} of {} sheets. {}", job.id, keyword(state),
                  job.sheets_done, job.sheets, job.message));
  prune();
}

bool Queue::printer_is_silent() const {
  const std::lock_guard lock(mutex_);
  return real_clock().now() - last_report_ > longest_silence;
}

void Queue::tidy() {
  const bool silent = printer_is_silent();
  const std::lock_guard lock(mutex_);
  // A cancel does not wait for a printer that has stalled. The worker goes on trying to finish the
  // sheet, until the driver's own deadline.
  if (const auto current = jobs_.all().find(printing_id_);
      silent && current != jobs_.all().end() && current->second.state == JobState::stopping) {
    end_job(current->second, JobState::canceled, {});
  }
  for (const auto& [id, due] : std::map(document_due_)) {
    if (due < real_clock().now()) {
      end_job(jobs_.at(id), JobState::aborted,
              fmt::format("No document came within {} seconds.",
                          context_.limits.document_timeout.count()));
    }
  }
  prune();
  jobs_.catch_up();
}

void Queue::prune() {
  using std::chrono::system_clock;
  jobs_.prune(system_clock::to_time_t(system_clock::now() - keep_for_),
              context_.limits.kept_documents, context_.limits.remembered_jobs);
}

void Queue::drop_kept_documents() {
  const std::lock_guard lock(mutex_);
  jobs_.prune(0, 0, context_.limits.remembered_jobs);
}

}  // namespace ribbon::queue

// What clients do with a queue's jobs.

#include <fmt/core.h>

#include <algorithm>

#include "print/formats.h"
#include "queue/plain_text.h"
#include "queue/queue.h"
#include "queue/refusal.h"

namespace ribbon::queue {
namespace {

Refusal wrong_state(const Job& job, std::string_view wish) {
  return {Refusal::Cause::not_possible,
          fmt::format("Job {} is {}, so it cannot {}.", job.id, keyword(job.state), wish)};
}

JobState state_with_document(const Job& job) {
  return job.hold ? JobState::held : JobState::pending;
}

}  // namespace

Options Queue::check(const JobRequest& request) const {
  const std::lock_guard lock(mutex_);
  return new_job(request).options;
}

Job Queue::new_job(const JobRequest& request) const {
  if (closed_ || !config_.accepting) {
    throw Refusal(Refusal::Cause::not_accepting, "The printer is not accepting jobs.");
  }
  Job job;
  job.options = Settings(driver_, config_.settings, context_.state_directory)
                    .for_job(request.options, status_, request.guest);
  if (jobs_.unfinished() >= context_.limits.waiting_jobs) {
    throw Refusal(
        Refusal::Cause::too_many,
        fmt::format("{} jobs are waiting, which is the limit: try again when some have printed.",
                    jobs_.unfinished()));
  }
  job.id = jobs_.next_id();
  job.uuid = random_uuid();
  job.name = plain_text(request.name.empty() ? "Untitled" : request.name);
  job.sender = {plain_text(request.sender.user), request.sender.address};
  job.hold = request.hold;
  job.created = std::time(nullptr);
  return job;
}

Job Queue::submit(const JobRequest& request, std::unique_ptr<SpoolFile> document,
                  std::string_view format) {
  std::string detected = print::detect_format(driver_.model(), document->path(), format);
  document->finish();

  const std::lock_guard lock(mutex_);
  Job job = new_job(request);
  job.format = std::move(detected);
  job.state = state_with_document(job);
  job = jobs_.commit(job, std::move(document));
  log(LogLevel::info,
      fmt::format("Job {} is accepted: {} from {}.", job.id, job.format, job.sender.address));
  job_ready_.notify_all();
  return job;
}

Job Queue::create(const JobRequest& request) {
  const std::lock_guard lock(mutex_);
  const Job& job = jobs_.commit(new_job(request));
  document_due_[job.id] = real_clock().now() + context_.limits.document_timeout;
  return job;
}

Job Queue::attach(int id, const std::function<std::unique_ptr<SpoolFile>()>& upload,
                  std::string_view format) {
  std::unique_lock lock(mutex_);
  const auto still_incoming = [&] {
    const Job& job = jobs_.at(id);
    if (job.state != JobState::incoming) throw wrong_state(job, "take a document");
    return job;
  };
  still_incoming();
  if (std::exchange(document_due_[id], TimePoint::max()) == TimePoint::max()) {
    throw Refusal(Refusal::Cause::not_possible,
                  fmt::format("Job {}'s document is already on its way.", id));
  }
  try {
    lock.unlock();
    std::unique_ptr<SpoolFile> document = upload();
    std::string detected = print::detect_format(driver_.model(), document->path(), format);
    document->finish();
    lock.lock();

    check_open();
    Job job = still_incoming();
    job.format = std::move(detected);
    job.state = state_with_document(job);
    job = jobs_.commit(job, std::move(document));
    document_due_.erase(id);
    log(LogLevel::info,
        fmt::format("Job {} is accepted: {} from {}.", id, job.format, job.sender.address));
    job_ready_.notify_all();
    return job;
  } catch (const std::exception& failure) {
    if (!lock) lock.lock();
    if (document_due_.contains(id)) end_job(jobs_.at(id), JobState::aborted, failure.what());
    throw;
  }
}

void Queue::cancel(int id) {
  const std::lock_guard lock(mutex_);
  Job job = jobs_.at(id);
  if (job.is_finished()) throw wrong_state(job, "be cancelled");
  if (stops_.contains(id)) stops_.at(id).request_stop();
  // Recorded rather than committed: cancelling is how a full disk is emptied.
  if (id == printing_id_) {
    job.state = JobState::stopping;
    jobs_.record(job);
  } else {
    end_job(job, JobState::canceled, {});
  }
}

void Queue::cancel_all(const std::function<bool(const Job&)>& chosen) {
  std::vector<Job> newest_first = jobs();  // Or the printer would start on each next job in turn.
  std::reverse(newest_first.begin(), newest_first.end());
  for (const Job& job : newest_first) {
    try {
      if (!job.is_finished() && chosen(job)) cancel(job.id);
    } catch (const Refusal&) {
      continue;  // It has finished meanwhile.
    }
  }
}

void Queue::hold(int id) {
  const std::lock_guard lock(mutex_);
  Job job = jobs_.at(id);
  if (job.state > JobState::pending) throw wrong_state(job, "be held");
  job.hold = true;
  if (job.state == JobState::pending) job.state = JobState::held;
  jobs_.commit(job);
}

void Queue::release(int id) {
  const std::lock_guard lock(mutex_);
  Job job = jobs_.at(id);
  if (!job.hold || job.is_finished()) throw wrong_state(job, "be released");
  job.hold = false;
  if (job.state == JobState::held) job.state = JobState::pending;
  jobs_.commit(job);
  job_ready_.notify_all();
}

Job Queue::job(int id) const {
  const std::lock_guard lock(mutex_);
  return jobs_.at(id);
}

std::vector<Job> Queue::jobs() const {
  const std::lock_guard lock(mutex_);
  std::vector<Job> jobs;
  jobs.reserve(jobs_.all().size());
  for (const auto& entry : jobs_.all()) jobs.push_back(entry.second);
  return jobs;
}

std::shared_ptr<const SpoolFile> Queue::document(int id) const {
  const std::lock_guard lock(mutex_);
  return jobs_.document(id);
}

}  // namespace ribbon::queue

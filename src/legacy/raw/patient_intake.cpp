#include "legacy/raw/patient_intake.h"

#include <fmt/format.h>

#include "core/refusal.h"
#include "legacy/raw/mapped_file.h"
#include "legacy/untyped_data.h"

namespace ribbon::legacy {

queue::CheckedJob PatientIntake::admit(const queue::JobRequest& request,
                                       const std::stop_token& stop) const {
  queue::CheckedJob job;
  wait_for_room([&] { job = queue_->admit(request); }, stop);
  return job;
}

std::unique_ptr<storage::SpoolFile> PatientIntake::spool(std::string_view content,
                                                         const std::stop_token& stop) const {
  std::unique_ptr<storage::SpoolFile> upload;
  wait_for_room(
      [&] {
        auto file = queues_.spool().create(content.size());
        file->append(bytes_of(content));
        upload = std::move(file);
      },
      stop);
  return upload;
}

queue::Job PatientIntake::submit(const queue::CheckedJob& job,
                                 std::unique_ptr<storage::SpoolFile> document,
                                 std::string_view format, const std::stop_token& stop) const {
  // The sender of a larger one cannot have left it in the kernel's buffers, and sees the reset.
  constexpr std::uint64_t largest_to_retry = 64 * mebibyte;
  if (file_size(document->path()) > largest_to_retry) {
    return queue_->submit(job, queue::Upload{std::move(document), std::string(format)});
  }
  // Another client may have taken the last place since admit(), and a refusal deletes the upload.
  const MappedFile kept(document->path());
  queue::Job stored;
  wait_for_room(
      [&] {
        auto upload = std::move(document);
        if (!upload) {
          // Each attempt writes it again, so a large one is tried less often.
          real_clock().sleep(std::chrono::seconds(kept.content().size() >> 18), stop);
          upload = spool(kept.content(), stop);
        }
        stored = queue_->submit(job, queue::Upload{std::move(upload), std::string(format)});
      },
      stop);
  return stored;
}

void PatientIntake::wait_for_room(const std::function<void()>& attempt,
                                  const std::stop_token& stop) const {
  constexpr std::chrono::milliseconds interval{250};
  constexpr int attempts_before_warning = 20;  // A printer that is working makes room all the time.
  for (int attempts = 1;; ++attempts) {
    try {
      return attempt();
    } catch (const Refusal& refusal) {
      if (refusal.cause() != Refusal::Cause::too_many &&
          refusal.cause() != Refusal::Cause::no_space) {
        throw;
      }
      if (attempts == attempts_before_warning) {
        context().log(LogLevel::warning, fmt::format("[{}] A sender on the raw port waits. {}",
                                                     queue_->name(), refusal.what()));
      }
      if (!real_clock().sleep(interval, stop)) throw;
    }
  }
}

}  // namespace ribbon::legacy

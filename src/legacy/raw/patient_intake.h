#pragma once

#include "queue/queues.h"

namespace ribbon::legacy {

/// Puts jobs into one queue for a sender that cannot be told to try again. Where the queue or the
/// disk is full, each call says so in the log and waits for room, until `stop`. Any other refusal
/// is thrown.
class PatientIntake {
 public:
  PatientIntake(queue::Queues& queues, std::shared_ptr<queue::Queue> queue)
      : queues_(queues), queue_(std::move(queue)) {}

  [[nodiscard]] const queue::Queue& queue() const { return *queue_; }
  [[nodiscard]] const queue::Context& context() const { return queues_.context(); }

  queue::CheckedJob admit(const queue::JobRequest& request, const std::stop_token& stop) const;
  /// An upload that starts with `content`.
  std::unique_ptr<storage::SpoolFile> spool(std::string_view content,
                                            const std::stop_token& stop) const;
  queue::Job submit(const queue::CheckedJob& job, std::unique_ptr<storage::SpoolFile> document,
                    std::string_view format, const std::stop_token& stop) const;

 private:
  void wait_for_room(const std::function<void()>& attempt, const std::stop_token& stop) const;

  queue::Queues& queues_;
  std::shared_ptr<queue::Queue> queue_;
};

}  // namespace ribbon::legacy

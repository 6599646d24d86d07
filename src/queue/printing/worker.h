#pragma once

#include <future>
#include <thread>

#include "print/document_feed.h"
#include "queue/queue.h"

namespace ribbon::queue {

/// Runs one queue: prints its jobs in order, and watches its printer in between.
class Worker {
 public:
  Worker(std::shared_ptr<Queue> queue, const Context& context);
  /// Closes the queue and waits for the sheet in progress, but not for a silent printer.
  ~Worker();

 private:
  /// A job's first page, made or being made.
  struct Preparation {
    Assignment assignment;
    std::future<std::unique_ptr<print::DocumentFeed>> feed;
  };

  void run(const std::stop_token& stop);
  void poll();
  void print(const Assignment& assignment);
  Preparation prepare(const Assignment& assignment, std::launch how);
  void prepare_next();

  const std::shared_ptr<Queue> queue_;
  const Context& context_;
  std::stop_source abort_;
  std::optional<Preparation> next_;
  std::atomic<bool> running_ = true;
  std::jthread tidier_;
  std::jthread thread_;
};

}  // namespace ribbon::queue

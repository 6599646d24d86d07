#include "queue/printing/worker.h"

#include <fmt/core.h>
#include <malloc.h>

#include "core/error.h"
#include "print/ticket.h"

namespace ribbon::queue {

using namespace std::chrono_literals;

Worker::Worker(std::shared_ptr<Queue> queue, const Context& context)
    : queue_(std::move(queue)),
      context_(context),
      tidier_([this](const std::stop_token& stop) {
        while (real_clock().sleep(250ms, stop)) queue_->tidy();
      }),
      thread_([this](const std::stop_token& stop) { run(stop); }) {}

Worker::~Worker() {
  queue_->close();
  thread_.request_stop();
  // A simulator draws its sheets on the worker's thread, which would pass for silence.
  const Duration grace = queue_->printer()->simulated() != nullptr ? 4s : 0s;
  for (TimePoint heard = real_clock().now(); running_;) {
    if (!queue_->printer_is_silent()) {
      heard = real_clock().now();
    } else if (real_clock().now() - heard >= grace) {
      abort_.request_stop();
    }
    std::this_thread::sleep_for(10ms);
  }
}

void Worker::run(const std::stop_token& stop) {
  poll();
  while (!stop.stop_requested()) {
    if (const auto assignment = queue_->take_next(800ms, stop)) {
      print(*assignment);
      if (queue_->peek_next()) continue;
      next_.reset();
      malloc_trim(0);  // Or the pages' memory would stay with the idle server.
    }
    if (!stop.stop_requested()) poll();
  }
  next_.reset();
  running_ = false;
}

void Worker::poll() {
  try {
    queue_->report(queue_->printer()->poll(abort_.get_token()));
  } catch (const std::exception& failure) {
    queue_->report({.reasons = {Reason::other}, .blocked = true, .message = failure.what()});
  }
}

void Worker::print(const Assignment& assignment) {
  const Job& job = assignment.job;
  try {
    if (!next_ || next_->assignment.stop != assignment.stop)
      next_ = prepare(assignment, std::launch::deferred);
    const auto feed = std::exchange(next_, std::nullopt)->feed.get();
    const auto record = [&](int done) {
      queue_->report_progress(job.id, feed->total(), done, feed->note());
    };
    record(job.sheets_done);
    feed->listen(record, [&](const Status& status) {
      queue_->report(status);
      if (feed->remaining() <= 2 && !status.blocked) prepare_next();
    });
    queue_->printer()->print(*feed, abort_.get_token());
    queue_->put_down(job.id, nullptr);
  } catch (const Interrupted&) {
    queue_->put_down(job.id, nullptr);
  } catch (const std::exception& failure) {
    queue_->put_down(job.id, &failure);
  }
}

Worker::Preparation Worker::prepare(const Assignment& assignment, std::launch how) {
  const auto open = [this, assignment] {
    const Job& job = assignment.job;
    const std::uint64_t key = std::hash<std::string>()(job.uuid);
    return std::make_unique<print::DocumentFeed>(
        queue_->driver(), print::Source{assignment.document->path(), job.format},
        print::make_ticket(queue_->driver(), job.options, context_.state_directory),
        print::Progress{key, job.sheets_done, assignment.stop, true});
  };
  return {assignment, std::async(how, open)};
}

/// The printer would otherwise stand idle between two jobs while the second is decoded.
void Worker::prepare_next() {
  if (next_) return;
  if (const auto assignment = queue_->peek_next()) next_ = prepare(*assignment, std::launch::async);
}

}  // namespace ribbon::queue

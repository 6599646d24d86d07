// Stopping, holding and letting go.

#include "web/handlers.h"

namespace ribbon::web {
namespace {

Reply reply_for(const queue::Unstored& unstored) {
  return unstored ? json_reply({{"stored", false}, {"warning", *unstored}}) : json_reply();
}

}  // namespace

Reply cancel_job(Request& request) {
  const queue::Job job = request.queue->job(request.take_number("job"));
  if (!request.may_touch(job)) {
    throw WebError(
        403,
        fmt::format("Job {} is someone else's: only its sender or the owner can cancel it.",
                    job.id),
        "not-yours");
  }
  return reply_for(request.queue->cancel(job.id));
}

Reply cancel_all_jobs(Request& request) {
  return reply_for(request.queue->cancel_all([](const queue::Job&) { return true; }));
}

void hold_job(Request& request) {
  request.queue->hold(request.take_number("job"), queue::By::owner);
}

void release_job(Request& request) {
  request.queue->release(request.take_number("job"), queue::By::owner);
}

Reply pause_queue(Request& request) { return reply_for(request.queue->pause()); }

Reply resume_queue(Request& request) { return reply_for(request.queue->resume()); }

}  // namespace ribbon::web

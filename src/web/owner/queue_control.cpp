// Pausing a queue, and holding, releasing and cancelling its jobs.

#include "web/owner/handlers.h"

namespace ribbon::web {

Reply cancel_all_jobs(Request& request) {
  return change_reply(request.queue->cancel_all([](const queue::Job&) { return true; }));
}

void hold_job(Request& request) {
  request.queue->hold(request.take_number("job"), queue::By::owner);
}

void release_job(Request& request) {
  request.queue->release(request.take_number("job"), queue::By::owner);
}

Reply pause_queue(Request& request) { return change_reply(request.queue->pause()); }

Reply resume_queue(Request& request) { return change_reply(request.queue->resume()); }

}  // namespace ribbon::web

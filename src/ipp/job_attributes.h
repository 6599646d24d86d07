#pragma once

#include "ipp/request.h"

namespace ribbon::ipp {

void add_job_state(Attributes& to, const queue::Job& job, const queue::Snapshot& queue);
/// A guest sees neither the name nor the sender of another machine's job.
void add_job_names(Attributes& to, const queue::Job& job, const access::Caller& caller);

/// A job of the request's queue.
Attributes job_attributes(const Request& request, const queue::Job& job,
                          const queue::Snapshot& queue);

/// Its ID, its URI and its state: the reply to a submission.
Attributes job_receipt(const Request& request, const queue::Job& job, const queue::Snapshot& queue);

}  // namespace ribbon::ipp

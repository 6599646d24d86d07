#pragma once

#include "ipp/request.h"

namespace ribbon::ipp {

/// A job of the request's queue. A guest sees neither the name nor the sender of another
/// machine's.
Attributes job_attributes(const Request& request, const queue::Job& job,
                          const queue::Snapshot& queue);

/// Its ID, its URI and its state: the reply to a submission.
Attributes job_receipt(const Request& request, const queue::Job& job, const queue::Snapshot& queue);

}  // namespace ribbon::ipp

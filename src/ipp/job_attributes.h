#pragma once

#include "ipp/request.h"

namespace ribbon::server {

/// A job of the exchange's queue. A guest sees neither the name nor the sender of another
/// machine's.
Attributes job_attributes(const Exchange& exchange, const queue::Job& job,
                          const queue::Snapshot& queue);

/// Its ID, its URI and its state: the reply to a submission.
Attributes job_receipt(const Exchange& exchange, const queue::Job& job,
                       const queue::Snapshot& queue);

}  // namespace ribbon::server

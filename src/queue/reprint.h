#pragma once

#include "queue/queue.h"

namespace ribbon::queue {

/// Submits a job's kept documents as a new job: one copy, with the options that it had, except for
/// those in `request`. A `page-ranges` there counts the documents' pages. Throws as submit() does.
Job reprint(Queue& queue, storage::Spool& spool, int id, JobRequest request);

}  // namespace ribbon::queue

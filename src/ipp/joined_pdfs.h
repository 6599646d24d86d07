#pragma once

#include "queue/job_request.h"

namespace ribbon::ipp {

/// The documents in an upload, in order. Work-around, for CUPS 2.4: it sends the files of
/// `lp a.pdf b.pdf` end to end as one document, of which a PDF reader sees only one.
std::vector<queue::Upload> split_joined_pdfs(queue::Upload upload, storage::Spool& spool);

}  // namespace ribbon::ipp

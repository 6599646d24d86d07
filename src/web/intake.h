#pragma once

#include "print/pages.h"
#include "web/request.h"

// From a request to what a job is made of, for previews and prints alike.

namespace ribbon::web {

queue::JobRequest job_request(const Request& request, std::string name, Options options = {});

/// Spools the request's body and finds out what it is. `options` are the job's, with the defaults.
Draft receive_draft(Request& request, std::string_view label, const Options& options);

/// The `upload` field: one ID, or several with commas.
std::vector<std::string> take_upload_ids(Request& request);

/// The drafts as one job's documents. Where a crop's option lists a value for each of them, it is
/// taken from the request's fields.
std::vector<print::Source> take_sources(Request& request, const std::vector<Draft>& drafts);

/// Those of an earlier job. Throws WebError if they have gone.
std::vector<queue::StoredDocument> kept_documents(const Request& request, const queue::Job& job);

/// Submits copies of the files, so that a refusal loses nothing. Returns the job's ID.
int submit_copies(const Request& request, const queue::CheckedJob& job,
                  const std::vector<print::Source>& sources);

}  // namespace ribbon::web

#pragma once

#include "ipp/request.h"

namespace ribbon::ipp {

/// A new job's name, options and hold, as the request has them.
///
/// Unless the request insists with ipp-attribute-fidelity, a standard attribute's value that cannot
/// be printed gives way to the nearest that can, as in RFC 8011. It is then listed in
/// `request.ignored` and told in the job's note. Our own options are never replaced.
queue::JobRequest read_job_request(Request& request);

/// The options that Send-Document can give one document of a job, such as its crop.
Options read_document_options(const Request& request);

}  // namespace ribbon::ipp

#pragma once

// What is found out about a job's documents as they arrive. It is slow, so no lock may be held.

#include "print/pages.h"
#include "queue/job_request.h"
#include "queue/settings.h"

namespace ribbon::queue {

/// The documents as print::Pages takes them. Keep `documents` for as long as they are read.
std::vector<print::Source> sources_of(const std::vector<StoredDocument>& documents);
print::Source source_of(const Upload& document);

/// Throws Refusal if a job cannot have so many documents.
void check_document_count(std::size_t count);
/// Puts its true format in the place of its label, and its content on the disk. Throws OptionError
/// or DocumentError.
void identify_document(Upload& document, const Model& model, const Options& job_options);

}  // namespace ribbon::queue

#include "queue/intake/documents.h"

#include <fmt/format.h>

#include "core/refusal.h"
#include "print/formats.h"
#include "print/option_specs.h"
#include "print/option_values.h"

namespace ribbon::queue {

std::vector<print::Source> sources_of(const std::vector<StoredDocument>& documents) {
  std::vector<print::Source> sources;
  sources.reserve(documents.size());
  for (const StoredDocument& document : documents)
    sources.push_back(
        {document.file->path(), document.format, document.password, document.options});
  return sources;
}

print::Source source_of(const Upload& document) {
  return {document.file->path(), document.format, document.password, document.options};
}

void check_document_count(std::size_t count) {
  constexpr std::size_t most_documents = 100;
  if (count <= most_documents) return;
  throw Refusal(Refusal::Cause::too_large,
                fmt::format("A job can have {} documents at most: split it.", most_documents));
}

void identify_document(Upload& document, const Model& model, const Options& job_options) {
  document.options = print::check_options(model, print::document_options(), document.options);
  document.format =
      print::detect_format(model, document.file->path(), document.format, job_options);
  document.file->finish();
}

}  // namespace ribbon::queue

#include "queue/intake/documents.h"

#include <fmt/format.h>

#include "core/refusal.h"
#include "document/size_limits.h"
#include "print/formats.h"
#include "print/option_specs.h"
#include "print/option_values.h"

namespace ribbon::queue {
namespace {

/// Or the job would be acknowledged, and then fail.
void check_size(const Upload& upload) {
  const bool raw = upload.format == print::raw_format;
  if (!raw && !print::is_text(upload.format)) return;
  const std::uint64_t largest = raw ? document::largest_raw_job : document::largest_text_file;
  if (file_size(upload.file->path()) <= largest) return;
  throw Refusal(Refusal::Cause::too_large,
                fmt::format("A {} can be {} MiB at most: send it in parts.",
                            raw ? "raw job" : "text file", largest / mebibyte));
}

}  // namespace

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
  check_size(document);
  document.file->finish();
}

}  // namespace ribbon::queue

#include "web/intake.h"

#include "http/upload.h"
#include "print/formats.h"
#include "print/option_specs.h"
#include "print/option_values.h"

namespace ribbon::web {

queue::JobRequest job_request(const Request& request, std::string name, Options options) {
  return {.name = std::move(name),
          .sender = request.sender(),
          .options = std::move(options),
          .guest = !request.caller.owner};
}

Draft receive_draft(Request& request, std::string_view label, const Options& options) {
  if (!request.has_body()) throw WebError(400, "The document is empty.", "empty");
  Draft draft{access::random_token(), request.sender().device()};
  auto file = request.queues().spool().create(http::declared_size(request.http.connection));
  http::receive_body(request.http.connection, [&](ByteView piece) { file->append(piece); });
  draft.file = std::move(file);
  try {
    draft.format =
        print::detect_format(request.queue->driver().model(), draft.file->path(), label, options);
  } catch (const DocumentError& error) {
    throw WebError(400, error.what(), "unsupported-format");
  }
  draft.size = file_size(draft.file->path());
  draft.digest = digest_of(draft.file->path());
  return draft;
}

std::vector<std::string> take_upload_ids(Request& request) {
  constexpr std::size_t most_documents = 100;
  std::vector<std::string> ids = request.take_list("upload");
  if (ids.size() > most_documents) {
    throw WebError(413, fmt::format("A job can have {} pictures at most.", most_documents),
                   "too-large");
  }
  return ids;
}

std::vector<print::Source> take_sources(Request& request, const std::vector<Draft>& drafts) {
  const Model& model = request.queue->driver().model();
  std::vector<print::Source> sources;
  sources.reserve(drafts.size());
  for (const Draft& draft : drafts)
    sources.push_back({draft.file->path(), print::check_format(model, draft.format)});
  for (std::size_t at = 0; at < sources.size(); ++at)
    sources[at].password = request.take(fmt::format("document-password-{}", at + 1));
  const std::vector<OptionSpec> specs = print::document_options();
  for (const OptionSpec& spec : specs) {
    const auto field = request.fields.find(spec.name);
    if (field == request.fields.end() || field->second.find(',') == std::string::npos) continue;
    const std::vector<std::string> values = request.take_list(spec.name);
    if (values.size() != sources.size())
      throw OptionError(fmt::format("Give {} one value, or one for each upload.", spec.name));
    for (std::size_t at = 0; at < values.size(); ++at)
      sources[at].options.merge(print::check_options(model, specs, {{spec.name, values[at]}}));
  }
  return sources;
}

std::vector<queue::StoredDocument> kept_documents(const Request& request, const queue::Job& job) {
  std::vector<queue::StoredDocument> documents = request.queue->documents(job.id);
  if (documents.empty())
    throw WebError(404, fmt::format("Job {}'s file is no longer kept.", job.id));
  return documents;
}

int submit_copies(const Request& request, const queue::CheckedJob& job,
                  const std::vector<print::Source>& sources) {
  std::vector<queue::Upload> uploads;
  uploads.reserve(sources.size());
  for (const print::Source& source : sources)
    uploads.push_back({request.queues().spool().copy(source.file), source.format, source.options,
                       source.password, [&request] { return request.http.is_abandoned(); }});
  return request.queue->submit(job, std::move(uploads)).id;
}

}  // namespace ribbon::web

// Printing from the browser, and what can be done with a job afterwards.

#include "http/upload.h"
#include "print/formats.h"
#include "print/ticket.h"
#include "web/handlers.h"
#include "web/jpeg_writer.h"
#include "web/preview.h"

namespace ribbon::web {
namespace {

queue::JobRequest job_request(const Request& request, std::string name, Options options = {}) {
  return {.name = std::move(name),
          .sender = {"web", request.caller.peer.address},
          .options = std::move(options),
          .guest = !request.caller.owner};
}

/// A copy is submitted, so that a refusal loses nothing.
Reply submit_copy(const Request& request, const queue::JobRequest& job,
                  const queue::SpoolFile& original, std::string_view format) {
  request.queue->check(job);
  auto copy = request.queues().spool().copy(original.path());
  return json_reply({{"job", request.queue->submit(job, std::move(copy), format).id}});
}

Preview preview_for(const Request& request, const print::Source& source, const Options& options,
                    const PreviewRequest& wanted) {
  const Driver& driver = request.queue->driver();
  const Ticket ticket =
      print::make_ticket(driver, options, request.queues().context().state_directory);
  Preview preview;
  request.site.previews().run(
      [&](const std::stop_token& stop) {
        preview = make_preview(driver, source, ticket, wanted, stop);
      },
      [&] { return request.is_abandoned(); });
  return preview;
}

std::string data_uri(const std::string& jpeg) {
  std::string text(jpeg.size() / 3 * 4 + 8, '\0');
  httpEncode64_2(text.data(), static_cast<int>(text.size()), jpeg.data(),
                 static_cast<int>(jpeg.size()));
  return "data:image/jpeg;base64," + text.substr(0, text.find('\0'));
}

std::shared_ptr<const queue::SpoolFile> kept_document(const Request& request,
                                                      const queue::Job& job) {
  auto document = request.queue->document(job.id);
  if (!document) throw WebError(404, fmt::format("Job {}'s file is no longer kept.", job.id));
  return document;
}

}  // namespace

Reply upload_draft(Request& request) {
  request.queue->check(job_request(request, ""));
  if (!request.has_body()) throw DocumentError("The document is empty.");
  const std::string_view label =
      request.take("text") == "true" ? print::text_format : print::automatic_format;
  Draft draft{access::random_token(), request.caller.peer.address};
  draft.file = http::receive_body(request.http.connection, request.queues().spool());
  draft.format = print::detect_format(request.queue->driver().model(), draft.file->path(), label);
  request.site.drafts().add(draft);
  return json_reply({{"upload", draft.id}, {"format", draft.format}});
}

Reply preview_draft(Request& request) {
  const Model& model = request.queue->driver().model();
  const Draft draft = request.site.drafts().find(request.take("upload"));
  const int page = request.fields.contains("page") ? request.take_number("page") : 1;
  const Preview preview =
      preview_for(request, {draft.file->path(), print::check_format(model, draft.format)},
                  request.queue->check(job_request(request, "", request.fields)),
                  {.page = page, .longest_side = model.photo ? 900 : 1400, .show_cut = true});
  return json_reply({{"image", data_uri(encode_jpeg(preview.image))},
                     {"page", preview.page},
                     {"pages", preview.pages},
                     {"note", preview.note},
                     {"shows-cut", preview.shows_cut}});
}

Reply print_draft(Request& request) {
  // Taken out first, so that a second tap cannot print it twice.
  const Draft draft = request.site.drafts().remove(request.take("upload"));
  try {
    const std::string name = request.take("job-name");
    return submit_copy(request, job_request(request, name, request.fields), *draft.file,
                       draft.format);
  } catch (const std::exception&) {
    request.site.drafts().add(draft);
    throw;
  }
}

Reply print_drawn_page(Request& request, std::string_view format, const std::string& name) {
  const queue::Job job = request.queue->submit(job_request(request, name, {{"copies", "1"}}),
                                               request.queues().spool().create(), format);
  return json_reply({{"job", job.id}});
}

Reply reprint_job(Request& request) {
  queue::Job job = request.queue->job(request.take_number("job"));
  job.options["copies"] = request.fields.contains("copies") ? request.take("copies") : "1";
  return submit_copy(request, job_request(request, job.name, job.options),
                     *kept_document(request, job), job.format);
}

bool shows_thumbnails(const queue::Snapshot& queue) {
  const auto minutes = queue.config.settings.find("keep-minutes");
  return minutes == queue.config.settings.end() || minutes->second != "0";
}

Reply job_thumbnail(Request& request) {
  if (!shows_thumbnails(request.queue->snapshot()))
    throw WebError(404, "Thumbnails are turned off.");
  const queue::Job job = request.queue->job(request.take_number("job"));
  const auto document = kept_document(request, job);
  const auto make = [&] {
    return encode_jpeg(preview_for(request, {document->path(), job.format}, job.options,
                                   {.longest_side = 192, .show_cut = false})
                           .image);
  };
  return {"image/jpeg", request.site.previews().thumbnail(document, make)};
}

void cancel_job(Request& request) {
  const queue::Job job = request.queue->job(request.take_number("job"));
  if (!request.may_touch(job)) {
    throw WebError(
        403, fmt::format("Job {} is someone else's: only its sender or the owner can cancel it.",
                         job.id));
  }
  request.queue->cancel(job.id);
}

void cancel_all_jobs(Request& request) {
  request.queue->cancel_all([](const queue::Job&) { return true; });
}

}  // namespace ribbon::web

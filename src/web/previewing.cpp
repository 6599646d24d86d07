// Previews of uploads, and thumbnails of jobs.

#include "core/refusal.h"
#include "print/ticket.h"
#include "web/handlers.h"
#include "web/intake.h"
#include "web/jpeg_writer.h"
#include "web/preview.h"

namespace ribbon::web {
namespace {

Preview preview_for(const Request& request, const std::vector<print::Source>& sources,
                    const Options& options, const PreviewRequest& wanted) {
  const Driver& driver = request.queue->driver();
  const Ticket ticket =
      print::make_ticket(driver, options, request.queues().context().state_directory);
  Preview preview;
  try {
    request.site.previews().run(
        [&](const std::stop_token& stop) {
          preview = make_preview(driver, sources, ticket, wanted, stop);
        },
        [&] { return request.http.is_abandoned(); });
  } catch (const Refusal& refusal) {
    throw WebError(503, refusal.what(), "preview-slow");
  }
  return preview;
}

std::string data_uri(const std::string& jpeg) {
  std::string text(jpeg.size() / 3 * 4 + 8, '\0');
  httpEncode64_2(text.data(), static_cast<int>(text.size()), jpeg.data(),
                 static_cast<int>(jpeg.size()));
  return "data:image/jpeg;base64," + text.substr(0, text.find('\0'));
}

Json rect_json(PixelRect rect) {
  return {{"x", rect.x}, {"y", rect.y}, {"width", rect.width}, {"height", rect.height}};
}

Json pictures_json(const Preview& preview) {
  Json pictures = Json::array();
  for (const ShownPicture& shown : preview.pictures) {
    pictures.push_back({{"document", shown.source + 1},
                        {"picture", rect_json(shown.picture)},
                        {"frame", rect_json(shown.frame)},
                        {"turns", shown.turns},
                        {"dpi", shown.dpi}});
  }
  return pictures;
}

}  // namespace

Reply preview_drafts(Request& request) {
  const std::vector<Draft> drafts = request.site.drafts().find(take_upload_ids(request));
  const std::vector<print::Source> sources = take_sources(request, drafts);
  const PreviewRequest wanted{
      .page = request.fields.contains("page") ? request.take_number("page") : 1,
      .longest_side = request.queue->driver().model().photo ? 900 : 1400,
      .show_cut = request.take("show-cut") != "false"};
  const Preview preview = preview_for(
      request, sources, request.queue->check(job_request(request, "", request.fields)), wanted);
  return json_reply({{"image", data_uri(encode_jpeg(preview.image))},
                     {"page", preview.page},
                     {"pages", preview.pages},
                     {"note", preview.note},
                     {"shows-cut", preview.shows_cut},
                     {"sheet", rect_json(preview.sheet)},
                     {"pictures", pictures_json(preview)}});
}

bool may_show_thumbnail(const queue::Job& job, const queue::Snapshot& queue) {
  const auto minutes = queue.config.settings.find("keep-minutes");
  return minutes == queue.config.settings.end() || minutes->second != "0" ||
         job.wait == queue::Wait::approval;
}

Reply job_thumbnail(Request& request) {
  const queue::Job job = request.queue->job(request.take_number("job"));
  if (!may_show_thumbnail(job, request.queue->snapshot()))
    throw WebError(404, "Thumbnails are turned off.");
  const std::vector<queue::StoredDocument> documents = kept_documents(request, job);
  const int page = request.fields.contains("page") ? request.take_number("page") : 0;
  const PreviewRequest wanted{
      .page = std::max(1, page), .longest_side = page > 0 ? 400 : 192, .show_cut = false};
  const auto make = [&] {
    return encode_jpeg(
        preview_for(request, queue::sources_of(documents), job.options, wanted).image);
  };
  return {"image/jpeg", request.site.previews().thumbnail(documents.back().file, page, make)};
}

}  // namespace ribbon::web

#include "web/preview/thumbnails.h"

#include "print/image_files.h"
#include "web/intake.h"
#include "web/preview/preview_for.h"

namespace ribbon::web {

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
  const bool large = request.take("large") == "true";
  const int side = large ? 1400 : page > 0 ? 400 : 192;
  const PreviewRequest wanted{.page = std::max(1, page), .longest_side = side, .show_cut = false};
  const auto make = [&] {
    return print::encode_jpeg(
        preview_for(request, queue::sources_of(documents), job.options, wanted).image);
  };
  if (large) return {"image/jpeg", make()};
  return {"image/jpeg", request.site.previews().thumbnail(documents.back().file, page, make)};
}

}  // namespace ribbon::web

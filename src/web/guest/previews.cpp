// Previews of uploads.

#include "print/image_files.h"
#include "web/guest/handlers.h"
#include "web/intake.h"
#include "web/preview/preview_for.h"

namespace ribbon::web {
namespace {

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
  const bool bare = request.take("bare") == "true";
  Options options = request.queue->check(job_request(request, "", request.fields));
  if (bare) {
    for (const char* name : {"frame", "caption", "picture-size"}) options.erase(name);
  }
  const Preview preview = preview_for(request, sources, options, wanted);
  return json_reply({{"image", data_uri(print::encode_jpeg(preview.image))},
                     {"page", preview.page},
                     {"pages", preview.pages},
                     {"note", preview.note},
                     {"shows-cut", preview.shows_cut},
                     {"sheet", rect_json(preview.sheet)},
                     {"pictures", pictures_json(preview)}});
}

}  // namespace ribbon::web

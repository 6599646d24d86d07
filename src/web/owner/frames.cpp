// The owner's frames: listing, trying, uploading and deleting them.

#include "http/upload.h"
#include "imaging/frame.h"
#include "imaging/geometry.h"
#include "imaging/targets.h"
#include "print/frames/artwork.h"
#include "print/frames/caption_text.h"
#include "print/image_files.h"
#include "print/ticket.h"
#include "queue/event/event_settings.h"
#include "web/intake.h"
#include "web/owner/handlers.h"
#include "web/owner/own_sheets.h"
#include "web/preview/preview_for.h"

namespace ribbon::web {
namespace {

print::FrameFolder frame_folder(const Request& request) {
  return print::FrameFolder(request.queues().context().state_directory);
}

/// The paper that is loaded, or one strip of it, as it is held for a frame of this shape.
Canvas template_canvas(const Request& request, std::string_view shape) {
  Canvas canvas = loaded_canvas(request);
  canvas.safe = imaging::moved(canvas.safe, -canvas.paper.x, -canvas.paper.y);
  if (shape == "strip") {
    canvas.safe.width -= canvas.paper.width - canvas.paper.width / 2;
    canvas.paper.width /= 2;
  }
  canvas.size = imaging::size_of(canvas.paper);
  canvas.paper = imaging::all_of(canvas.size);
  return imaging::turned(canvas, shape == "landscape" ? 1 : 0);
}

Json own_frame_json(const print::FrameFolder& folder, const std::string& name) {
  Json frame{{"name", name}, {"label", name}, {"built-in", false}, {"shapes", Json::array()}};
  try {
    for (const print::FrameFile& file : folder.files(name)) frame["shapes"].push_back(file.shape());
  } catch (const OptionError& error) {
    frame["problem"] = error.what();
  }
  return frame;
}

Reply list_frames(Request& request) {
  const queue::Settings settings = request.queue->settings();
  if (!request.queue->driver().model().photo)
    throw WebError(404, "Only a photo printer has frames.");
  Json frames = Json::array();
  const print::FrameFolder folder = frame_folder(request);
  for (const std::string& name : folder.names()) frames.push_back(own_frame_json(folder, name));
  frames.push_back({{"name", print::no_frame}, {"label", "No frame"}, {"built-in", true}});
  for (const print::BuiltInFrame& frame : print::built_in_frames())
    frames.push_back({{"name", frame.name}, {"label", frame.label}, {"built-in", true}});
  Json templates = Json::array();
  for (const char* shape : {"portrait", "landscape", "strip"}) {
    const PixelSize size = template_canvas(request, shape).size;
    templates.push_back({{"shape", shape}, {"width", size.width}, {"height", size.height}});
  }
  return json_reply({{"frames", frames},
                     {"frame", print::frame_name(settings.get("frame"))},
                     {"guest-frames", queue::frames_for_guests(settings)},
                     {"templates", templates},
                     {"clock-note", print::clock_note("{date}")}});
}

Reply frame_template(Request& request) {
  const std::string shape = request.take("shape");
  if (shape != "portrait" && shape != "landscape" && shape != "strip")
    throw WebError(400, "The shape must be portrait, landscape or strip.");
  return {
      "image/png",
      print::encode_png(imaging::plain_frame(template_canvas(request, shape), 255, true).artwork),
      200,
      {fmt::format(R"(Content-Disposition: attachment; filename="frame-{}.png")", shape)}};
}

/// The test picture as it would print with a frame and a caption.
Reply frame_sample(Request& request) {
  constexpr PixelSize portrait{400, 600};
  static const std::string pictures[] = {
      print::encode_jpeg(imaging::test_picture(portrait)),
      print::encode_jpeg(imaging::test_picture(imaging::turned(portrait, 1)))};
  const auto file = spooled(request, pictures[request.take("shape") == "landscape" ? 1 : 0]);
  const Options options = request.queue->check(job_request(request, "",
                                                           {{"frame", request.take("frame")},
                                                            {"caption", request.take("caption")},
                                                            {"picture-size", ""}}));
  const Preview preview = preview_for(request, {{file->path(), "image/jpeg"}}, options,
                                      {.longest_side = 600, .show_cut = false});
  return {"image/jpeg", print::encode_jpeg(preview.image)};
}

Reply upload_frame(Request& request) {
  constexpr std::uint64_t largest = 32 * mebibyte;
  const std::string asked = request.take("name");
  const std::string name = print::frame_name(asked);
  if (name == print::no_frame || print::find_built_in_frame(name) != nullptr)
    throw WebError(400, fmt::format("\"{}\" cannot be a frame's name: choose another.", asked));
  const auto file = request.queues().spool().create(http::declared_size(request.http.connection));
  std::uint64_t size = 0;
  if (request.has_body()) {
    http::receive_body(request.http.connection, [&](ByteView piece) {
      size += piece.size();
      if (size > largest)
        throw WebError(413, "A frame can have 32 MiB at most: save it at the template's size.");
      file->append(piece);
    });
  }
  try {
    const print::FrameFile frame = print::read_frame_file(file->path());
    print::check_frame_file(frame, {renderer::Urgency::count});
    frame_folder(request).add(name, frame);
    return json_reply({{"name", name}, {"shape", frame.shape()}});
  } catch (const DocumentError& error) {
    throw DocumentError(fmt::format("The file cannot be a frame. {}", error.what()));
  }
}

bool uses_frame(const queue::Queue& queue, const std::string& name) {
  return std::ranges::count(queue::frames_for_guests(queue.settings()), name) > 0 ||
         std::ranges::any_of(queue.jobs(), [&](const queue::Job& job) {
           const auto frame = job.options.find("frame");
           return !job.is_finished() && frame != job.options.end() &&
                  print::frame_name(frame->second) == name;
         });
}

void delete_frame(Request& request) {
  const std::string name = print::frame_name(request.take("name"));
  if (std::ranges::count(frame_folder(request).names(), name) == 0)
    throw WebError(404, "There is no uploaded frame of that name.");
  for (const auto& queue : request.queues().all()) {
    if (!uses_frame(*queue, name)) continue;
    throw WebError(409, fmt::format("{} uses this frame, offers it to guests, or has a job waiting "
                                    "for it. Choose another frame there first.",
                                    queue->name()));
  }
  frame_folder(request).remove(name);
}

}  // namespace

std::vector<Route> frame_routes() {
  using enum Route::Method;
  return {
      {"frames", get, page("frames", "Frame")},    {"frames.json", get, list_frames},
      {"frame-template.png", get, frame_template}, {"frame-sample.jpg", get, frame_sample},
      {"frame-upload", post_file, upload_frame},   {"frame-delete", post, action(delete_frame)},
  };
}

}  // namespace ribbon::web

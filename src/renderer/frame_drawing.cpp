#include "renderer/frame_drawing.h"

#include "document/readers.h"
#include "imaging/compose.h"
#include "imaging/frame.h"

namespace ribbon::renderer {

Reply draw_frame(const Request& request) {
  const auto png = document::open_png_with_opacity(
      std::make_shared<const document::InputFile>(request.subject.file));
  const std::unique_ptr<Picture> picture = png->page(0);
  Image artwork = imaging::scale_artwork(
      *picture, imaging::frame_scale(picture->info().size, request.canvas), request.subject.ticket);
  const std::optional<PixelRect> window = imaging::find_window(artwork);
  if (!window) {
    throw DocumentError(
        "It has no transparent window for the photo. Erase that part, and save the PNG with "
        "transparency.");
  }
  imaging::Frame frame = imaging::fit_frame({std::move(artwork), *window}, request.canvas);
  return {.pages = 1, .sheet = {std::move(frame.artwork), {{.frame = frame.window}}}};
}

}  // namespace ribbon::renderer

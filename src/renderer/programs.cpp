#include "renderer/programs.h"

#include <fmt/format.h>

#include "core/error.h"
#include "core/installation.h"

namespace ribbon::renderer {
namespace {

using std::chrono::seconds;

constexpr Program jpeg_renderer{"src/renderer", "ribbon-jpeg-renderer", seconds(120),
                                "ribbon-printer-app"};
constexpr Program picture_renderer{"src/renderer", "ribbon-picture-renderer", seconds(120),
                                   "ribbon-printer-app"};
constexpr Program heif_renderer{"src/renderer", "ribbon-heif-renderer", seconds(120),
                                "ribbon-printer-app, libheif1 and libde265-0"};
constexpr Program pdf_renderer{"src/renderer", "ribbon-pdf-renderer", seconds(30),
                               "ribbon-printer-app and libpoppler"};
constexpr Program caption_renderer{"src/renderer", "ribbon-caption-renderer", seconds(30),
                                   "ribbon-printer-app and libraqm0"};
constexpr Program text_renderer{"src/print", "ribbon-text-renderer", seconds(120),
                                "ribbon-printer-app"};

constexpr std::string_view as_jpeg = "Reduce it, or send it as a JPEG";
constexpr std::string_view in_parts = "Send it in parts";

constexpr FormatHandling handlings[] = {
    {"image/jpeg", "JPEG", jpeg_renderer, true,
     "Reduce it, or save it as baseline rather than progressive"},
    {"image/png", "PNG", picture_renderer, true, "Reduce it, or save it without interlacing"},
    {"image/webp", "WebP", picture_renderer, true, as_jpeg},
    {"image/pwg-raster", "raster", picture_renderer, false, in_parts},
    {"image/urf", "raster", picture_renderer, false, in_parts},
    {test_page_format, "test page", picture_renderer, true, "Choose a smaller size"},
    {frame_format, "PNG", picture_renderer, true, "Reduce it, or save it without interlacing"},
    {caption_format, "font", caption_renderer, true, "Shorten the caption"},
    {finished_sheet_format, "picture", picture_renderer, true, as_jpeg},
    {"image/heic", "HEIC", heif_renderer, true, as_jpeg},
    {"image/avif", "AVIF", heif_renderer, true, as_jpeg},
    {"application/pdf", "PDF", pdf_renderer, false, "Simplify it, or send it as a JPEG"},
    {"text/", "text", text_renderer, false, in_parts},
};

}  // namespace

std::string Program::path() const { return path_of_part(build_folder, name); }

std::span<const Program* const> all_programs() {
  static constexpr const Program* programs[] = {&jpeg_renderer, &picture_renderer, &heif_renderer,
                                                &pdf_renderer,  &caption_renderer, &text_renderer};
  return programs;
}

const FormatHandling& handling_of(std::string_view format) {
  for (const FormatHandling& handling : handlings) {
    if (format.starts_with(handling.type)) return handling;
  }
  throw DocumentError(fmt::format("A document of the type {} cannot be drawn.", format));
}

}  // namespace ribbon::renderer

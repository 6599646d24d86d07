#pragma once

#include <chrono>
#include <span>
#include <string>
#include <string_view>

namespace ribbon::renderer {

/// A job of this format has an empty document, and its renderer makes the picture.
inline constexpr std::string_view test_page_format = "application/vnd.ribbon-printer-app.test-page";
/// These two are no job's formats. A frame is a PNG file that is drawn as artwork (see
/// frame_drawing.h). A caption has no file: the ticket's is drawn as one plane of coverage.
inline constexpr std::string_view frame_format = "application/vnd.ribbon-printer-app.frame";
inline constexpr std::string_view caption_format = "application/vnd.ribbon-printer-app.caption";
/// A JPEG or PNG file of the paper's size that is printed as it is, such as a sign.
inline constexpr std::string_view finished_sheet_format =
    "application/vnd.ribbon-printer-app.finished-sheet";

/// One of the renderers. They differ only in their decoders, so that a JPEG does not wait for
/// Poppler and the video codecs to load.
struct Program {
  std::string_view build_folder;
  std::string_view name;
  std::chrono::seconds processor_time;  ///< For one request, on a desktop computer.
  std::string_view packages;            ///< What to reinstall if it does not start.

  [[nodiscard]] std::string path() const;
};

/// How one format is rendered, and spoken of.
struct FormatHandling {
  std::string_view type;  ///< How its MIME type starts.
  std::string_view name;
  const Program& program;
  bool one_page;
  std::string_view advice;  ///< For a file that is too much for the machine.
};

[[nodiscard]] std::span<const Program* const> all_programs();
/// Throws DocumentError if no renderer takes the format.
[[nodiscard]] const FormatHandling& handling_of(std::string_view format);

}  // namespace ribbon::renderer

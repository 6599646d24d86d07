#pragma once

#include <memory>
#include <stop_token>
#include <string>

#include "core/page.h"
#include "core/ticket.h"
#include "imaging/overlay.h"
#include "print/frames/frame_files.h"
#include "renderer/priority.h"

// Frames and lines of text, drawn by renderers. An event prints the same few all evening, so the
// latest are kept. Everything throws OptionError, ShortageError or Interrupted.
namespace ribbon::print {

/// On whose behalf the renderers run.
struct Errand {
  renderer::Priority priority;
  std::stop_token stop;
};

/// A frame as it lies on one canvas.
struct LaidFrame {
  imaging::Overlay overlay;
  PixelRect window;
  PixelRect caption_box;
  int turns = 0;  ///< Quarter turns clockwise from upright.
};

/// The ticket's frame for an aligned canvas that is read after turning it back by `turns`. A frame
/// that has no file of that orientation lies the other way.
[[nodiscard]] std::shared_ptr<const LaidFrame> lay_frame(const Canvas& canvas, const Ticket& ticket,
                                                         int turns, const Errand& errand);

/// Opens a file in a renderer. Throws DocumentError, with the reason, if it is no frame.
void check_frame_file(const FrameFile& file, const Errand& errand);
/// Throws OptionError unless the frame of this name can be printed.
void check_frame(std::string_view name, const std::filesystem::path& state_directory);

struct Letters {
  Image coverage;
  std::string note;  ///< Which fonts are missing.
};

/// One line, centred in a box.
[[nodiscard]] std::shared_ptr<const Letters> draw_letters(const std::string& text, PixelSize box,
                                                          const Errand& errand);

}  // namespace ribbon::print

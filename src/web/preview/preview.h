#pragma once

#include "print/pages.h"

namespace ribbon::web {

struct PreviewRequest {
  int page = 1;      ///< Which of the sheets. Past the last, it is the last.
  int longest_side;  ///< Of the paper, in pixels.
  bool show_cut;     ///< Add what falls off the paper, dimmed.
  renderer::Priority priority = renderer::Urgency::preview;
};

/// One picture on the sheet, in the pixels of Preview::image.
struct ShownPicture {
  int source = 0;     ///< Which of the job's documents it is from.
  PixelRect picture;  ///< All of it, which may reach far outside the image.
  /// What it moves within. Along each axis its edge lies on the frame's at a crop of -100 and its
  /// other edge on the frame's other at 100, and a zoom scales it about that point.
  PixelRect frame;
  /// Quarter turns clockwise from upright. The crop's axes turn with the picture.
  int turns = 0;
  int dpi = 0;  ///< Its own pixels to an inch of paper, or 0 if it has none, as a PDF page.
};

struct Preview {
  Image image;
  int page = 1;
  int pages = 1;
  std::string note;
  bool shows_cut = false;
  PixelRect sheet;                     ///< Where in the image the paper is.
  std::vector<ShownPicture> pictures;  ///< Only on a photo printer.
};

/// One sheet as the printer would get it, with a photo turned back upright. Throws as Pages does.
Preview make_preview(const Driver& driver, const std::vector<print::Source>& sources,
                     const Ticket& asked, const PreviewRequest& request,
                     const std::stop_token& stop);

inline Preview make_preview(const Driver& driver, const print::Source& source, const Ticket& asked,
                            const PreviewRequest& request, const std::stop_token& stop) {
  return make_preview(driver, std::vector{source}, asked, request, stop);
}

}  // namespace ribbon::web

#pragma once

#include "print/pages.h"

namespace ribbon::web {

struct PreviewRequest {
  int page = 1;      ///< Among those that the ticket selects. Past the last, it is the last.
  int longest_side;  ///< Of the paper, in pixels.
  bool show_cut;     ///< Add what falls off the paper, dimmed.
};

struct Preview {
  Image image;
  int page = 1;
  int pages = 1;
  std::string note;
  bool shows_cut = false;
};

/// One page as the printer would get it, with a photo turned back upright. Throws DocumentError or
/// Interrupted.
Preview make_preview(const Driver& driver, const print::Source& source, const Ticket& ticket,
                     const PreviewRequest& request, const std::stop_token& stop);

}  // namespace ribbon::web

#pragma once

#include "core/page.h"
#include "drivers/compuprint/language.h"

namespace ribbon::compuprint {

/// The raster for a ticket: from the first column and the top of the form, as far as may be
/// printed.
Canvas canvas_for(const Printer& printer, const Ticket& ticket);

struct Striking {
  Resolution resolution;
  /// The form began in both directions, and goes one way where passes must line up.
  bool line_up = false;
  bool twice = false;
};

/// As much of the form's offset as loses none of the black pixels of `dots`.
Offset offset_for(const Image& dots, const Form& form, Resolution resolution);

/// Prints the black pixels of `dots`, moved by that offset, in as few passes as can be.
void print_dots(Stream& out, const Language& language, const Form& form, const Image& dots,
                const Striking& striking);

}  // namespace ribbon::compuprint

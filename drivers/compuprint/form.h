#pragma once

#include <optional>

#include "core/ticket.h"
#include "drivers/compuprint/models.h"

namespace ribbon::compuprint {

/// The paper as the printer meets it, in steps from the first column and the top of the form.
struct Form {
  bool continuous = true;
  int length = 0;  ///< From one top of form to the next.
  int printable_width = 0;
  int printable_length = 0;
  int offset_x = 0;
  int offset_y = 0;
};

/// Throws OptionError for a length that the command set cannot keep to, or that leaves no room.
Form form_for(const Printer& printer, const Ticket& ticket);

/// A form length as ESC C takes it.
struct LineCount {
  int lines;
  int spacing;
};

/// Nothing if no count of lines at any one spacing makes exactly `length`.
std::optional<LineCount> as_lines(int length);

}  // namespace ribbon::compuprint

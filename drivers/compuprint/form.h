#pragma once

#include <optional>

#include "core/ticket.h"
#include "drivers/compuprint/models.h"

namespace ribbon::compuprint {

constexpr int longest_form = 22 * units_per_inch;

struct Offset {
  int x = 0;
  int y = 0;
  friend bool operator==(Offset, Offset) = default;
};

/// The paper as the printer meets it, in steps from the first column and the top of the form.
struct Form {
  bool continuous = true;
  int length = 0;  ///< From one top of form to the next.
  /// The length is not just the fallback, so it overrules the printer's panel in raw jobs too.
  bool is_named = false;
  int printable_width = 0;
  int reach =
      0;  ///< How far right an offset can take print: to the paper's edge or the line's end.
  int printable_length = 0;
  Offset offset;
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

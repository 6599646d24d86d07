#pragma once

#include "core/page.h"
#include "drivers/compuprint/characters.h"
#include "drivers/compuprint/language.h"

namespace ribbon::compuprint {

enum class Wrap { word, character, none };

/// Where a ticket puts plain text on the form.
struct TextLayout {
  Repertoire repertoire;
  TextStyle style;
  Wrap wrap = Wrap::word;
  int tab_width = 8;
  int cell = 0;     ///< A character's width.
  int spacing = 0;  ///< A line's height.
  int left = 0;     ///< Margin and offset together, so it may be negative. Likewise `top`.
  int top = 0;
  int columns = 0;
  int lines = 0;  ///< Of text on each form.
  /// Fewer than `lines` where an offset or the end of a cut sheet takes the last ones.
  int printable_lines = 0;
};

/// Throws OptionError if the margins leave no room.
TextLayout text_layout(const Printer& printer, const Ticket& ticket);

struct TextOrigin {
  int left, top;
};

/// The layout's, unless that would put some of the page left of the first column or above the form.
TextOrigin origin_of(const TextPage& page, const TextLayout& layout);

void print_text(Stream& out, const Language& language, const TextPage& page,
                const TextLayout& layout);

}  // namespace ribbon::compuprint

#pragma once

#include "core/page.h"
#include "drivers/compuprint/characters.h"
#include "drivers/compuprint/language.h"

namespace ribbon::compuprint {

enum class Wrap { word, character, none };

/// Where a ticket puts plain text on the form.
struct TextLayout {
  const Language& language;
  Repertoire repertoire;
  TextStyle text_style;  ///< Until the text asks for another. Likewise `spacing`.
  bool letter_quality = true;
  Wrap wrap = Wrap::word;
  int tab_width = 8;
  int spacing = 0;  ///< A line's height.
  int left = 0;     ///< Margin and offset together, so it may be negative. Likewise `top`.
  int top = 0;
  int width = 0;
  int depth = 0;  ///< Of text on each form.
  /// Less than `depth` where an offset or the end of a cut sheet takes the last lines.
  int printable_depth = 0;

  /// A line needs only the height of the head, not the white below it.
  [[nodiscard]] bool can_print_at(int y, int line_spacing) const;
};

/// Throws OptionError if the margins leave no room.
TextLayout text_layout(const Printer& printer, const Ticket& ticket);

struct TextOrigin {
  int left, top;
};

/// The layout's, unless that would put some of the page left of the first column or above the form.
TextOrigin origin_of(const TextPage& page, const TextLayout& layout);

void print_text(Stream& out, const TextPage& page, const TextLayout& layout);

}  // namespace ribbon::compuprint

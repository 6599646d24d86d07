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
  Form form;
  bool draws_missing = true;  ///< Characters that the printer lacks are drawn, not respelled.
  bool keeps_empty_forms = false;
  TextStyle text_style;  ///< Until the text asks for another. Likewise `spacing`.
  bool letter_quality = true;
  Wrap wrap = Wrap::word;
  int tab_width = 8;
  int spacing = 0;  ///< A line's height.
  int left = 0;     ///< The margin. Likewise `top`.
  int top = 0;
  int width = 0;
  int depth = 0;  ///< Of text on each form.
  /// Less than `depth` where the end of a cut sheet takes the last lines.
  int printable_depth = 0;

  /// A line needs only the height of the head, not the white below it.
  [[nodiscard]] bool can_print_at(int y, int line_spacing) const;
};

/// Throws OptionError if the margins leave no room.
TextLayout text_layout(const Printer& printer, const Ticket& ticket);

/// As much of the form's offset as keeps all of the page on the form.
Offset offset_for(const TextPage& page, const TextLayout& layout);

void print_text(Stream& out, const TextPage& page, const TextLayout& layout);

}  // namespace ribbon::compuprint

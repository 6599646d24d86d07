#include "drivers/compuprint/text.h"

#include <algorithm>

#include "core/error.h"

namespace ribbon::compuprint {
namespace {

/// Prints lines of characters, changing the national set as they need.
class LinePrinter {
 public:
  LinePrinter(Stream& out, const Language& language, const TextLayout& layout)
      : out_(out), language_(language), layout_(layout) {}

  void print(std::u32string_view text, int x) {
    // White image columns are the only fine move that all three command sets have.
    const int fine_columns = x % layout_.cell * 180 / units_per_inch;
    if (fine_columns > 0) language_.image(out_, Bytes(fine_columns * bytes_per_column), 180);
    for (int column = 0; column < x / layout_.cell; ++column) out_.put(' ');
    for (const char32_t character : text) {
      const Glyph glyph = layout_.repertoire.glyph(character);
      if (glyph.national_set && *glyph.national_set != national_set_) {
        national_set_ = *glyph.national_set;
        out_.escape("R", {low_byte(national_set_)});
      }
      out_.put(glyph.code);
    }
    out_.put(ascii_cr);
    out_.mark_paper_use();
  }

 private:
  Stream& out_;
  const Language& language_;
  const TextLayout& layout_;
  int national_set_ = -1;  ///< At first the panel's, which is unknown.
};

}  // namespace

TextLayout text_layout(const Printer& printer, const Ticket& ticket) {
  const Form form = form_for(printer, ticket);
  const std::string& wrap = ticket.keyword("text-wrap");

  TextLayout layout{Repertoire(printer.set, ticket)};
  layout.style = {ticket.integer("cpi"), ticket.quality != Quality::draft};
  layout.wrap = wrap == "word" ? Wrap::word : wrap == "none" ? Wrap::none : Wrap::character;
  layout.tab_width = ticket.integer("tab-width");
  layout.cell = units_per_inch / layout.style.cpi;
  layout.spacing = units_per_inch / ticket.integer("lpi");

  const int step = language_of(printer.set).feed_step();
  const int down = form.offset_y / step * step;
  layout.left = ticket.integer("text-margin-left") * layout.cell + form.offset_x;
  layout.top = ticket.integer("text-margin-top") * layout.spacing + down;
  layout.columns = (form.printable_width - std::max(0, form.offset_x)) / layout.cell -
                   ticket.integer("text-margin-left") - ticket.integer("text-margin-right");

  const int margins = ticket.integer("text-margin-top") + ticket.integer("text-margin-bottom");
  layout.lines = (form.continuous ? form.printable_length : form.length) / layout.spacing - margins;
  // A line needs only the height of the head, not the white below it.
  const int head = std::min(layout.spacing, head_pins * units_per_inch / 180);
  const int room = form.printable_length - std::max(0, layout.top) - head;
  layout.printable_lines = room < 0 ? 0 : std::min(layout.lines, room / layout.spacing + 1);
  if (layout.columns < 1 || layout.printable_lines < 1) {
    throw OptionError("The text-margin and offset options leave no room for text: reduce them.");
  }
  return layout;
}

TextOrigin origin_of(const TextPage& page, const TextLayout& layout) {
  TextOrigin origin{layout.left, layout.top};
  int y = 0;
  for (const std::u32string& line : page.lines) {
    const std::size_t indent = line.find_first_not_of(U' ');
    if (indent != std::u32string::npos) {
      origin.left = std::max(origin.left, -static_cast<int>(indent) * layout.cell);
      origin.top = std::max(origin.top, -y);
    }
    y += layout.spacing;
  }
  return origin;
}

void print_text(Stream& out, const Language& language, const TextPage& page,
                const TextLayout& layout) {
  language.begin_text(out, layout.style);
  LinePrinter printer(out, language, layout);
  const TextOrigin origin = origin_of(page, layout);
  int y = origin.top;
  for (const std::u32string_view line : page.lines) {
    const std::size_t indent = line.find_first_not_of(U' ');
    if (indent != std::u32string::npos) {
      // The paper moves only to reach print. A feed after the last line of a full form would reach
      // the next form, which the form feed would then waste.
      language.feed(out, (y - out.y()) % layout.spacing);
      while (out.y() < y) language.feed_line(out, layout.spacing);
      printer.print(line.substr(indent), origin.left + static_cast<int>(indent) * layout.cell);
    }
    y += layout.spacing;
  }
}

}  // namespace ribbon::compuprint

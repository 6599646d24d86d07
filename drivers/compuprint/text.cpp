#include "drivers/compuprint/text.h"

#include <algorithm>
#include <utility>

#include "core/error.h"

namespace ribbon::compuprint {
namespace {

/// Prints runs of characters, changing the style and the national set as they need.
class LinePrinter {
 public:
  LinePrinter(Stream& out, const TextLayout& layout)
      : out_(out), language_(layout.language), layout_(layout) {}

  void print(std::u32string_view text, int x, int y, const TextStyle& text_style) {
    y -= y % language_.feed_step();
    if (y > out_.y() || x < x_ - 1) end_line();
    // The paper moves only to reach print. A feed after the last line of a full form would reach
    // the next form, which the form feed would then waste.
    if (y > out_.y()) language_.feed(out_, (y - out_.y()) % layout_.spacing);
    while (out_.y() < y) language_.feed_line(out_, layout_.spacing);
    move_to(x, text_style);
    use(text_style);
    for (const char32_t character : text) {
      const Glyph glyph = layout_.repertoire.glyph(character);
      if (glyph.national_set && *glyph.national_set != national_set_) {
        national_set_ = *glyph.national_set;
        out_.escape("R", {low_byte(national_set_)});
      }
      out_.put(glyph.code);
      x_ += text_style.advance();
    }
  }

  void finish() {
    end_line();
    language_.end_text(out_, text_style_, layout_.letter_quality);
  }

 private:
  void use(const TextStyle& text_style) {
    language_.change_text_style(out_, text_style_, text_style, layout_.letter_quality);
    text_style_ = text_style;
  }

  void move_to(int x, TextStyle blank) {
    constexpr int fine_step = units_per_inch / 180;
    if (x - x_ < fine_step) return;
    blank.underline = blank.wide = false;
    // Spaces of the last pitch may reach where those of the next do not.
    if ((x - x_) % blank.cell() != 0 && (x - x_) % text_style_.cell() == 0)
      blank.cpi = text_style_.cpi;
    use(blank);
    // White image columns are the only fine move that all the command sets have.
    const int fine_columns = (x - x_) % blank.cell() / fine_step;
    if (fine_columns > 0) language_.image(out_, Bytes(fine_columns * bytes_per_column), 180);
    x_ += fine_columns * fine_step;
    for (; x_ + blank.cell() <= x; x_ += blank.cell()) out_.put(' ');
  }

  void end_line() {
    if (std::exchange(x_, 0) == 0) return;
    out_.put(ascii_cr);
    out_.mark_paper_use();
  }

  Stream& out_;
  const Language& language_;
  const TextLayout& layout_;
  TextStyle text_style_;
  int x_ = 0;
  int national_set_ = -1;  ///< At first the panel's, which is unknown.
};

}  // namespace

bool TextLayout::can_print_at(int y, int line_spacing) const {
  constexpr int head = head_pins * units_per_inch / 180;
  return y + std::clamp(line_spacing, units_per_inch / 8, head) <= printable_depth;
}

TextLayout text_layout(const Printer& printer, const Ticket& ticket) {
  const Form form = form_for(printer, ticket);
  const std::string& wrap = ticket.keyword("text-wrap");

  TextLayout layout{language_of(printer.set), Repertoire(printer.set, ticket)};
  layout.text_style = {.cpi = ticket.integer("cpi"),
                       .double_strike = is_on(ticket, "double-strike")};
  layout.letter_quality = ticket.quality != Quality::draft;
  layout.wrap = wrap == "word" ? Wrap::word : wrap == "none" ? Wrap::none : Wrap::character;
  layout.tab_width = ticket.integer("tab-width");
  layout.spacing = units_per_inch / ticket.integer("lpi");

  const int cell = layout.text_style.cell();
  const int step = layout.language.feed_step();
  layout.left = ticket.integer("text-margin-left") * cell + form.offset_x;
  layout.top = ticket.integer("text-margin-top") * layout.spacing + form.offset_y / step * step;
  layout.width = form.printable_width - std::max(0, form.offset_x) -
                 (ticket.integer("text-margin-left") + ticket.integer("text-margin-right")) * cell;

  const int margins = ticket.integer("text-margin-top") + ticket.integer("text-margin-bottom");
  layout.depth = (form.continuous ? form.printable_length : form.length) - margins * layout.spacing;
  layout.printable_depth = form.printable_length - std::max(0, layout.top);
  if (layout.width < cell || layout.depth < layout.spacing ||
      !layout.can_print_at(0, layout.spacing)) {
    throw OptionError("The text-margin and offset options leave no room for text: reduce them.");
  }
  return layout;
}

TextOrigin origin_of(const TextPage& page, const TextLayout& layout) {
  TextOrigin origin{layout.left, layout.top};
  for (const TextRun& run : page.runs) {
    origin.left = std::max(origin.left, -run.x);
    origin.top = std::max(origin.top, -run.y);
  }
  return origin;
}

void print_text(Stream& out, const TextPage& page, const TextLayout& layout) {
  // The page has come from another process, which has read a stranger's file.
  for (const TextRun& run : page.runs) {
    if (run.x < 0 || run.x > layout.width || run.y < 0 || run.y > layout.printable_depth ||
        std::ssize(run.text) > layout.width) {
      throw DocumentError("The text could not be laid out on the form.");
    }
  }
  layout.language.begin_text(out, layout.letter_quality);
  LinePrinter printer(out, layout);
  const TextOrigin origin = origin_of(page, layout);
  for (const TextRun& run : page.runs) {
    printer.print(run.text, origin.left + run.x, origin.top + run.y,
                  layout.language.nearest(TextStyle::unpacked(run.style)));
  }
  printer.finish();
}

}  // namespace ribbon::compuprint

#include "drivers/compuprint/text.h"

#include <algorithm>
#include <utility>

#include "core/error.h"
#include "drivers/compuprint/glyphs.h"
#include "drivers/compuprint/offset.h"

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
    for (const char32_t character : text) {
      // A drawn character may end short of its cell, so each one is placed afresh.
      if (layout_.repertoire.has(character)) {
        strike(character, x, text_style);
      } else {
        draw(character, x, text_style);
      }
      x += text_style.advance();
    }
  }

  void finish() {
    end_line();
    language_.end_text(out_, text_style_, layout_.letter_quality);
  }

 private:
  void strike(char32_t character, int x, const TextStyle& text_style) {
    move_to(x, text_style);
    send_drawn();
    use(text_style);
    const Glyph glyph = layout_.repertoire.glyph(character);
    if (glyph.national_set && *glyph.national_set != national_set_) {
      national_set_ = *glyph.national_set;
      out_.escape("R", {low_byte(national_set_)});
    }
    out_.put(glyph.code);
    x_ += text_style.advance();
  }

  /// As an image on the same line, so that it costs no pass of the head.
  void draw(char32_t character, int x, const TextStyle& text_style) {
    move_to(x, text_style);
    const Bytes columns = draw_glyph(character, text_style);
    drawn_.insert(drawn_.end(), columns.begin(), columns.end());
    x_ += static_cast<int>(columns.size()) / bytes_per_column * fine_step;
  }

  void send_drawn() {
    if (!drawn_.empty()) language_.image(out_, std::exchange(drawn_, {}), 180);
  }

  void use(const TextStyle& text_style) {
    language_.change_text_style(out_, text_style_, text_style, layout_.letter_quality);
    text_style_ = text_style;
  }

  void move_to(int x, TextStyle blank) {
    if (x - x_ < fine_step) {
      // An odd step, which a cell of 17 cpi leaves after a drawn character.
      if (x > x_ && !drawn_.empty() && language_.feed_step() == 1) {
        send_drawn();
        language_.image(out_, Bytes(bytes_per_column), 360);
        ++x_;
      }
      return;
    }
    send_drawn();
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
    send_drawn();
    if (std::exchange(x_, 0) == 0) return;
    out_.put(ascii_cr);
    out_.mark_paper_use();
  }

  static constexpr int fine_step = units_per_inch / 180;

  Stream& out_;
  const Language& language_;
  const TextLayout& layout_;
  TextStyle text_style_;
  Bytes drawn_;  ///< Columns that are yet to be sent, so that neighbours share a command.
  int x_ = 0;
  int national_set_ = -1;  ///< At first the panel's, which is unknown.
};

}  // namespace

bool TextLayout::can_print_at(int y, int line_spacing) const {
  return y + std::clamp(line_spacing, units_per_inch / 8, head_height) <= printable_depth;
}

TextLayout text_layout(const Printer& printer, const Ticket& ticket) {
  const Form form = form_for(printer, ticket);
  const std::string& wrap = ticket.keyword("text-wrap");

  TextLayout layout{language_of(printer.set), Repertoire(printer.set, ticket), form};
  const std::string& missing = ticket.keyword("missing-characters");
  // Images need eight data bits.
  const bool seven_bits = printer.set != CommandSet::oki && ticket.keyword("code-page") == "none";
  layout.draws_missing = missing == "draw" || (missing == "auto" && !seven_bits);
  layout.keeps_empty_forms = ticket.keyword("empty-forms") == "keep";
  layout.text_style = {.cpi = ticket.integer("cpi"),
                       .double_strike = is_on(ticket, "double-strike")};
  layout.letter_quality = ticket.quality != Quality::draft;
  layout.wrap = wrap == "word" ? Wrap::word : wrap == "none" ? Wrap::none : Wrap::character;
  layout.tab_width = ticket.integer("tab-width");
  layout.spacing = units_per_inch / ticket.integer("lpi");

  const int cell = layout.text_style.cell();
  layout.left = ticket.integer("text-margin-left") * cell;
  layout.top = ticket.integer("text-margin-top") * layout.spacing;
  layout.width = form.printable_width -
                 (ticket.integer("text-margin-left") + ticket.integer("text-margin-right")) * cell;

  const int margins = ticket.integer("text-margin-top") + ticket.integer("text-margin-bottom");
  layout.depth = (form.continuous ? form.printable_length : form.length) - margins * layout.spacing;
  layout.printable_depth = form.printable_length - layout.top;
  if (layout.width < cell || layout.depth < layout.spacing ||
      !layout.can_print_at(0, layout.spacing)) {
    throw OptionError("The text-margin options leave no room for text: reduce them.");
  }
  return layout;
}

Offset offset_for(const TextPage& page, const TextLayout& layout) {
  InkBounds ink;
  for (const TextRun& run : page.runs) {
    const int x = layout.left + run.x;
    const int y = layout.top + run.y;
    const int width = static_cast<int>(run.text.size()) * TextStyle::unpacked(run.style).advance();
    ink.add(x, y, x + width, y + head_height);
  }
  return possible_offset(layout.form, ink, layout.language.feed_step());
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
  const Offset offset = offset_for(page, layout);
  for (const TextRun& run : page.runs) {
    printer.print(run.text, layout.left + offset.x + run.x, layout.top + offset.y + run.y,
                  layout.language.nearest(TextStyle::unpacked(run.style)));
  }
  printer.finish();
}

}  // namespace ribbon::compuprint

// Follows text as an ESC/P printer would, but only to find where each character belongs and how it
// looks. No byte of the text goes to the printer as it is.

#include "drivers/compuprint/typesetter.h"

#include <algorithm>
#include <utility>

#include "core/error.h"
#include "core/printer_codes.h"
#include "drivers/compuprint/paginator.h"
#include "drivers/compuprint/transliterator.h"

namespace ribbon::compuprint {
namespace {

/// What the commands in the text have asked for so far.
struct Modes {
  TextStyle text_style;  ///< Its pitch is the one before condensing.
  bool condensed = false;
  bool wide_for_line = false;
  int spacing = 0;
  std::size_t national_set = 0;
};

class Typesetter {
 public:
  explicit Typesetter(const TextLayout& layout)
      : layout_(layout),
        transliterator_(layout.repertoire, layout.draws_missing),
        paginator_(layout),
        modes_(first_modes()) {}

  TypesetText typeset(std::u32string_view text) {
    while (!text.empty()) {
      const auto plain = std::find_if(text.begin(), text.end(), starts_sequence) - text.begin();
      for (const char32_t character : composed(text.substr(0, plain))) take(character);
      text.remove_prefix(plain);
      if (text.empty()) break;
      const Sequence sequence = first_sequence(text, Dialect::escp);
      const bool whole = sequence.kind == Sequence::Kind::command && sequence.size <= text.size();
      if (!whole || text[0] != ascii_esc || !obey(text.substr(1, sequence.size - 1))) {
        dropped_codes_ = true;
      }
      text.remove_prefix(std::min(sequence.size, text.size()));
    }
    if (!line_.empty()) end_line();
    paginator_.end_text();
    return finish();
  }

 private:
  [[nodiscard]] Modes first_modes() const {
    Modes modes{.condensed = layout_.text_style.cpi > 15, .spacing = layout_.spacing};
    modes.text_style.cpi = layout_.text_style.cpi;
    if (modes.condensed) modes.text_style.cpi = layout_.text_style.cpi == 17 ? 10 : 12;
    return modes;
  }

  void take(char32_t character) {
    // clang-format off
    switch (character) {
      case U'\n': case U'\v': case 0x85: case 0x2028: case 0x2029: return end_line();
      case U'\f': return form_feed();
      case U'\r': return move_to(0);
      case U'\b': return backspace();
      case U'\t': return tab();
      case 0x0E: case 0x14: modes_.wide_for_line = character == 0x0E; return;
      case 0x0F: case 0x12: modes_.condensed = character == 0x0F; return;
      case 0x00: case 0x1A: return;
      default: break;
    }
    // clang-format on
    if (character < ' ' || (character >= 0x7F && character < 0xA0)) {
      dropped_codes_ = true;
      return;
    }
    const std::size_t national = national_codes.find(character);
    if (national != std::u32string_view::npos) {
      character = national_sets[modes_.national_set].glyphs[national];
    }
    const std::u32string spelling = transliterator_.transliterate(character);
    TextStyle style = text_style();
    style.wide = style.wide || (spelling.size() == 1 && is_full_width(spelling[0]));
    strike(spelling, style);
  }

  /// Returns false for a command that is left out. Those that choose a font, a table or a direction
  /// are not missed, since the queue's options do that.
  bool obey(std::u32string_view command) {
    const int n = command.size() > 1 ? static_cast<int>(command[1] & 0xFF) : 0;
    const auto count = [&] { return n + 256 * static_cast<int>(command[2] & 0xFF); };
    const bool on = (n & 1) != 0;  // Both 1 and "1" are usual.
    TextStyle& style = modes_.text_style;
    // clang-format off
    switch (command[0]) {
      case '@': modes_ = first_modes(); break;
      case 'E': case 'F': style.bold = command[0] == 'E'; break;
      case 'G': case 'H': style.double_strike = command[0] == 'G'; break;
      case '4': case '5': style.italic = command[0] == '4'; break;
      case '-': style.underline = on; break;
      case 'W': style.wide = on; modes_.wide_for_line = false; break;
      case 0x0E: case 0x0F: take(command[0]); break;
      case 'P': style.cpi = 10; break;
      case 'M': style.cpi = 12; break;
      case 'g': style.cpi = 15; break;
      case ':': if (command.size() > 1) return false; style.cpi = 12; break;  // IBM's.
      case '!': select_all(n); break;
      case '0': modes_.spacing = units_per_inch / 8; break;
      case '1': modes_.spacing = units_per_inch * 7 / 72; break;
      case '2': modes_.spacing = units_per_inch / 6; break;
      case '3': modes_.spacing = n * units_per_inch / 180; break;
      case 'A': modes_.spacing = n * units_per_inch / 60; break;
      case '+': modes_.spacing = n; break;
      // Left out, these three would run one figure into the next.
      case 'J': feed(n * units_per_inch / 180); break;
      case '$': move_to(count() * units_per_inch / 60); break;
      case '\\': move_to(x_ + static_cast<std::int16_t>(count()) * units_per_inch / 180); break;
      case 'R':
        if (n >= std::ssize(national_sets)) return false;
        modes_.national_set = n;
        break;
      case 'k': case 't': case 'x': case 'U': case '<': case '6': case 'O': break;
      default: return false;
    }
    // clang-format on
    return true;
  }

  void select_all(int bits) {
    const auto bit = [&](int mask) { return (bits & mask) != 0; };
    modes_.text_style = {bit(1) ? 12 : 10, bit(8), bit(64), bit(128), bit(16), bit(32)};
    modes_.condensed = bit(4);
  }

  /// The nearest that the printer has to what is asked.
  TextStyle text_style() {
    TextStyle asked = modes_.text_style;
    if (modes_.condensed && asked.cpi != 15) asked.cpi = asked.cpi == 10 ? 17 : 20;
    asked.wide = asked.wide || modes_.wide_for_line;
    asked.double_strike = asked.double_strike || layout_.text_style.double_strike;
    const TextStyle given = layout_.language.nearest(asked);
    lacked_pitch_ = lacked_pitch_ || given.cpi != asked.cpi;
    lacked_italic_ = lacked_italic_ || given.italic != asked.italic;
    return given;
  }

  void strike(std::u32string_view characters, const TextStyle& style) {
    // Far beyond any report, and it bounds the memory for a file without line ends.
    constexpr std::size_t most_cells = 100'000;
    if (characters.empty()) return;
    if (line_.size() >= most_cells) end_line();
    starts_.push_back(x_);
    for (const char32_t character : characters) {
      line_.push_back({x_, character, style});
      x_ += style.advance();
    }
  }

  void tab() {
    const TextStyle blank{.cpi = text_style().cpi};
    const int stop = layout_.tab_width * blank.cell();
    const int target = (x_ / stop + 1) * stop;
    strike(std::u32string((target - x_) / blank.cell(), U' '), blank);
    x_ += (stop - x_ % stop) % stop;
  }

  /// Back over one character of the text, however many it took to respell it.
  void backspace() {
    if (starts_.empty()) return move_to(x_ - text_style().advance());
    x_ = starts_.back();
    starts_.pop_back();
  }

  void move_to(int x) {
    if (x < 0 || x > layout_.width) return;
    x_ = x;
    starts_.clear();
  }

  void feed(int distance) {
    paginator_.add(resolve_overstrikes(std::exchange(line_, {})), modes_.spacing, distance);
    starts_.clear();
    if (x_ > layout_.width) x_ = 0;
  }

  void end_line() {
    feed(modes_.spacing);
    x_ = 0;
    modes_.wide_for_line = false;
  }

  void form_feed() {
    if (!line_.empty()) end_line();
    x_ = 0;
    modes_.wide_for_line = false;
    paginator_.form_feed();
  }

  TypesetText finish() {
    std::vector<std::string> notes;
    transliterator_.explain(notes);
    if (dropped_codes_) {
      notes.emplace_back("Left out control codes; to send printer commands, print the file raw.");
    }
    if (lacked_pitch_) notes.emplace_back("Used the narrowest pitch of this command set.");
    if (lacked_italic_) notes.emplace_back("This command set has no italics.");
    paginator_.explain(notes);
    TypesetText result{paginator_.take_pages(), {}};
    if (result.pages.empty()) {
      throw DocumentError("The text is blank, so there is nothing to print.");
    }
    for (const std::string& note : notes) result.note += (result.note.empty() ? "" : " ") + note;
    return result;
  }

  const TextLayout& layout_;
  Transliterator transliterator_;
  Paginator paginator_;
  Modes modes_;
  std::vector<Cell> line_;
  std::vector<int> starts_;  ///< Of each character since the last move.
  int x_ = 0;
  bool dropped_codes_ = false;
  bool lacked_pitch_ = false;
  bool lacked_italic_ = false;
};

}  // namespace

TypesetText typeset_text(std::u32string_view text, const TextLayout& layout) {
  return Typesetter(layout).typeset(text);
}

}  // namespace ribbon::compuprint

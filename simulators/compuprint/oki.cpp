// The commands of the OKI set whose encoding is known or can be inferred.

#include <algorithm>

#include "simulators/compuprint/interpreter.h"

namespace ribbon::simulators::compuprint {
namespace {

class OkiInterpreter final : public Interpreter {
 public:
  using Interpreter::Interpreter;

 private:
  /// The two parameters of an ESC % command, high byte first.
  static int count_of(ByteView command) { return 256 * command[3] + command[4]; }

  [[nodiscard]] std::size_t size_of(ByteView start) const override {
    const auto among = [](std::string_view names, std::uint8_t name) {
      return names.find(static_cast<char>(name)) != std::string_view::npos;
    };
    if (start[0] != ascii_esc) return 1;
    if (start.size() < 2) return 2;
    if (start[1] != '%') return among("FG()", start[1]) ? 4 : 2;
    if (start.size() < 3) return 3;
    if (!among("123469", start[2])) return start[2] == '5' ? 4 : 3;
    return start.size() >= 5 && among("12", start[2]) ? 5 + 3 * count_of(start) : 5;
  }

  void run(ByteView command) override {
    if (command.size() == 1) return take_code(command[0]);
    if (command[1] == '%') return run_percent(command);
    const std::uint8_t name = command[1];
    // clang-format off
    switch (name) {
      case '6': line_spacing = down_per_inch / 6; break;
      case '8': line_spacing = down_per_inch / 8; break;
      case 'N': case 'H': case 'B': case 'E':
        text_style.cpi = name == 'N' || name == 'H' ? 10 : 12;
        text_style.letter_quality = name == 'H' || name == 'E';
        break;
      case 'X': case 'Y': text_style.scores[0] = name == 'X' ? 1 : 0; break;
      case 'U': case 'R': text_style.wide = name == 'U'; break;
      case '[': case ']': text_style.tall = name == '['; break;
      case 'i': case 'j': text_style.bold = name == 'i'; break;
      case 'm': case 'n': text_style.double_strike = name == 'm'; break;
      case 'I': begin_or_end_page(); break;
      case 'D': case 'k': case 'l': break;  // Neither speed nor Shift-JIS changes what ASCII prints.
      case 'F': case 'G': case 'L': case '(': case ')': case '<': case '>': return unknown_encoding();
      default: return no_such_command();
    }
    // clang-format on
  }

  void unknown_encoding() const { error("this command's encoding is unknown"); }
  void no_such_command() const { error("the OKI set has no such command"); }

  /// No usable OKI command states a form length. So where the setup does not say what is loaded,
  /// the operator takes ESC I, which surrounds each page, as the place to tear the strip.
  void begin_or_end_page() {
    if (setup.form_length) return;
    mechanism.paper().tear_off();
    mechanism.paper().suit(longest_form);
    mechanism.set_top_of_form();
  }

  void take_code(std::uint8_t code) {
    switch (code) {
      case ascii_nul:
      case ascii_dc1:
        break;
      case ascii_dc3:
        return deselect();
      case ascii_can:
        return cancel_line();
      case ascii_cr:
        return carriage_return();
      case ascii_vt:  // Stops cannot be set, and without them it is a line feed.
      case ascii_lf:
        if (x != left_margin) warn("a line feed comes without a carriage return");
        return new_line(line_spacing);
      case ascii_ff:
        return eject();
      case ascii_bs:
        return backspace();
      case ascii_ht:
        return warn("there is no tab stop ahead");
      case ascii_dc4:
        return unknown_encoding();
      default:
        if (code < ' ' || code > '~') return error("only ASCII is known to print in the OKI set");
        print_character(code);
    }
  }

  void eject() {
    if (setup.form_length) return form_feed();
    // The form is as long as the panel says, or as long as it takes to hold what is on it.
    Paper& paper = mechanism.paper();
    const int length = std::max(setup.default_form_length, paper.position() + down_per_inch / 6);
    mechanism.set_top_of_form();
    paper.suit(length);
    new_line(paper.length() - paper.position());
    mechanism.set_top_of_form();
  }

  void run_percent(ByteView command) {
    constexpr int image_column = across_per_inch / 180;
    switch (command[2]) {
      case '1':
      case '2':
        return print_image(command.subspan(5), {command[2] == '1' ? 180 : 90, 3, true});
      case '3':
      case '4':
        return move_to(x + count_of(command) * (command[2] == '3' ? image_column : -image_column));
      case '5':
        if (command[3] > 127) error("a feed is known only up to 127");
        if (command[3] == 0) warn("a feed of nothing is not promised");
        return mechanism.feed(command[3] * down_per_inch / 120);
      case '6':
        return move_to(count_of(command) * image_column);
      case '9':
        if (count_of(command) > 22 * 120) return error("the line spacing is over 22 in");
        line_spacing = count_of(command) * down_per_inch / 120;
        break;
      case 'U':
      case 'B':
        return mechanism.set_one_way(command[2] == 'U');
      default:
        return no_such_command();
    }
  }

  void move_to(int position) {
    if (position < 0 || position > right_margin) return error("the move leaves the line");
    x = position;
  }
};

}  // namespace

std::unique_ptr<Interpreter> make_oki_interpreter(const Machine& machine) {
  return std::make_unique<OkiInterpreter>(machine);
}

}  // namespace ribbon::simulators::compuprint

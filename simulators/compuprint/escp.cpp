// What the commands of ESC/PK, AR and Epson's ESC/P do.

#include <algorithm>

#include "simulators/compuprint/bar_code.h"
#include "simulators/compuprint/escp_syntax.h"

namespace ribbon::simulators::compuprint {
namespace {

constexpr std::string_view short_image_commands = "KLYZ";

/// What ESC @ restores, beyond what all command sets have.
struct EscpState {
  std::vector<int> tab_stops;  ///< From the left margin.
  std::array<std::optional<std::vector<int>>, 8> vertical_stops;
  int channel = 0;
  std::optional<int> unit;  ///< In 1/360 in, once ESC ( U has set it.
  bool reverse_feed = false;
  int table = 1;
  int national_set = 0;
  bool left_chinese = false;
  bool use_downloaded = false;
  bool upper_controls = true;  ///< The panel's setting is unknown, so this takes the worse.
  std::optional<bool> forced_top_bit;
  std::array<int, 4> short_image_modes{0, 1, 2, 3};
};

class EscpInterpreter final : public Interpreter {
 public:
  explicit EscpInterpreter(const Machine& machine) : Interpreter(machine) { restore_defaults(); }

 private:
  [[nodiscard]] std::size_t size_of(ByteView start) const override {
    if (start[0] != ascii_esc) return start[0] == ascii_fs ? 2 : 1;
    if (start.size() < 2) return 2;
    if (start[1] == '(') return start.size() < 5 ? 5 : 5 + word_at(start, 3);
    const Escape* escape = find_escape(start[1]);
    if (escape == nullptr) return 2;
    const std::size_t size = 2 + escape->parameters;
    if (start.size() < size) return size;
    switch (escape->name) {
      case 'C':
        return start[2] == 0 ? 4 : 3;
      case 'D':
      case 'B':
      case 'b':
        return stop_list_size(start, size);
      case '&':
        return download_size(start, download_bytes_per_column());
      case '*':
        // Epson's modes from 64 up have 48 dots. Knowing that keeps their data from being obeyed.
        return size + word_at(start, 3) * (start[2] >= 64 ? 6 : start[2] >= 32 ? 3 : 1);
      default:
        const auto mode = short_image_mode(escape->name);
        return size + (mode ? word_at(start, 2) * mode->bytes_per_column : 0);
    }
  }

  void run(ByteView command) override {
    if (command.size() == 1) return take_code(command[0]);
    if (command[0] == ascii_fs) {
      const bool exists = command[1] == '.' && setup.emulation != Emulation::epson;
      if (supported(exists ? Support::reference_only : Support::none)) state_.left_chinese = true;
      return;
    }
    if (command[1] == '(') {
      if (supported(extended_support(command[2], setup.emulation))) {
        run_extended(command[2], command.subspan(5));
      }
      return;
    }
    const Escape* escape = find_escape(command[1]);
    if (!supported(escape != nullptr ? escape->support(setup.emulation) : Support::none)) return;

    const ByteView parameters = command.subspan(2);
    int n = escape->parameters > 0 ? parameters[0] : 0;
    if (escape->maximum == 1 && (n == '0' || n == '1')) {
      warn("a digit is used as a switch");
      n -= '0';
    }
    if (n < escape->minimum || n > escape->maximum) return out_of_range();
    // Each of these ignores the names of the others.
    set_up_page(escape->name, n, parameters);
    move(escape->name, n, parameters);
    choose_characters(escape->name, n, parameters);
    choose_text_style(escape->name, n);
    draw(escape->name, parameters);
  }

  [[nodiscard]] bool supported(Support support) const {
    if (support == Support::none) error("this command set has no such command");
    if (support == Support::reference_only) warn("the vendor does not promise this command");
    return support != Support::none;
  }

  void out_of_range() const { error("a parameter is out of range"); }

  void restore_defaults() {
    state_ = {};
    text_style = {.cpi = setup.default_cpi};
    x = left_margin = 0;
    right_margin = setup.line_width;
    line_spacing = down_per_inch / 6;
    for (int stop = 1; stop <= 32; ++stop) state_.tab_stops.push_back(8 * stop * text_style.cell());
    mechanism.set_one_way(false);
  }

  void take_code(std::uint8_t code) {
    if (state_.forced_top_bit && code >= ' ') {
      code = *state_.forced_top_bit ? code | 0x80 : code & 0x7F;
    }
    if (code >= 0x80 && code < 0xA0 && (state_.upper_controls || state_.table == 0)) {
      error("80 to 9F are control codes here");
      code &= 0x7F;
      if (control_support(code, setup.emulation) != Support::none) obey(code);
    } else if (code >= ' ' && code != ascii_del) {
      print_code(code);
    } else if (supported(control_support(code, setup.emulation))) {
      obey(code);
    }
  }

  void print_code(std::uint8_t code) {
    const bool upper = code >= 0x80;
    if (code > 0x80 && setup.chinese && !state_.left_chinese) {
      return error("this code is half of a Chinese character");
    }
    if (upper ? state_.table == 2 : state_.use_downloaded) {
      const auto found = downloaded_.find(code & 0x7F);
      if (found != downloaded_.end()) return print_glyph(found->second);
      return print_character(copied_font_ ? character_of(code & 0x7F, 0) : U' ');
    }
    const bool italic = text_style.italic;
    if (upper && state_.table == 0) {
      text_style.italic = true;
      code &= 0x7F;
    }
    print_character(character_of(code, state_.national_set));
    text_style.italic = italic;
  }

  void obey(std::uint8_t code) {
    switch (code) {
      case ascii_cr:
        return carriage_return();
      case ascii_lf:
        if (x != left_margin) warn("a line feed comes without a carriage return");
        return new_line(directed(line_spacing));
      case ascii_ff:
        return form_feed();
      case ascii_ht:
        return tab();
      case ascii_vt:
        return vertical_tab();
      case ascii_bs:
        return backspace();
      case ascii_can:
        return cancel_line();
      case ascii_del:
        return delete_character();
      case ascii_dc3:
        return deselect();
      case ascii_so:
      case ascii_dc4:
        text_style.wide_for_line = code == ascii_so;
        break;
      case ascii_si:
      case ascii_dc2:
        text_style.condensed = code == ascii_si;
        break;
      default:  // NUL, BEL and DC1 leave nothing on paper.
        break;
    }
  }

  [[nodiscard]] int directed(int distance) const {
    return state_.reverse_feed ? -distance : distance;
  }

  void tab() {
    const auto& stops = state_.tab_stops;
    const auto next = std::upper_bound(stops.begin(), stops.end(), x - left_margin);
    if (next == stops.end() || left_margin + *next > right_margin) {
      return warn("there is no tab stop ahead");
    }
    x = left_margin + *next;
  }

  void vertical_tab() {
    const auto& stops = state_.vertical_stops[state_.channel];
    if (!stops) return new_line(line_spacing);
    if (stops->empty()) return new_line(0);
    const auto next = std::upper_bound(stops->begin(), stops->end(), mechanism.y());
    if (next == stops->end() || *next >= mechanism.form_length()) return form_feed();
    new_line(*next - mechanism.y());
  }

  [[nodiscard]] std::vector<int> stops_of(ByteView list, int unit, std::size_t most) const {
    if (list.back() != 0) error("the stops do not rise");
    if (list.size() - 1 > most) error("there are too many stops");
    std::vector<int> stops;
    for (const int stop : list.first(std::min(list.size() - 1, most))) stops.push_back(stop * unit);
    return stops;
  }

  void set_form_length(int length) {
    if (length <= 0 || length > longest_form) return error("the form length is not within 22 in");
    if (mechanism.y() != 0) {
      warn("setting the form length here moves the top of the form");
      mechanism.paper().reload();
    }
    mechanism.set_top_of_form();
    mechanism.set_form_length(length);
  }

  void set_margins(int left, int right) {
    if (left >= right || right > setup.line_width) return out_of_range();
    x = x == left_margin ? left : std::max(x, left);
    left_margin = left;
    right_margin = right;
  }

  void set_up_page(char name, int n, ByteView parameters) {
    switch (name) {
      case '@':
        if (mechanism.y() != 0) warn("a reset here may move the top of the form");
        if (mechanism.pending_dots() > 0) warn("a reset drops the pending line");
        mechanism.drop_dots_after(0);
        mechanism.set_form_length(setup.default_form_length);
        return restore_defaults();
      case 'C':
        return set_form_length(n == 0 ? parameters[1] * down_per_inch : n * line_spacing);
      case 'N':
        if (line_spacing == 0 || n * line_spacing >= mechanism.form_length()) return out_of_range();
        return mechanism.set_perforation_skip(setup.cut_sheets ? 0 : n * line_spacing);
      case 'O':
        return mechanism.set_perforation_skip(0);
      case 'l':
        if (n == 0) warn("the manual's range for the left margin starts at 1");
        return set_margins(n * text_style.cell(), right_margin);
      case 'Q':
        return set_margins(left_margin, n * text_style.cell());
      case 'X':
        return set_margins(n * text_style.cell(), parameters[1] * text_style.cell());
      case 'U':
        return mechanism.set_one_way(n == 1);
      default:  // ESC <, ESC 8, ESC 9 and ESC s change how the machine runs, not what it prints.
        break;
    }
  }

  void move_to(int position) {
    if (state_.unit) warn("printers differ in the unit of this move after ESC ( U");
    if (position < left_margin || position > right_margin) return error("the move passes a margin");
    x = position;
  }

  void move(char name, int n, ByteView parameters) {
    switch (name) {
      case 'J':
        return mechanism.feed(directed(n * down_per_inch / 180));
      case 'j':
        warn("a reverse feed may jam continuous paper");
        return mechanism.feed(-n * down_per_inch / 180);
      case 'f':
      case 'v':
        state_.reverse_feed = name == 'v';
        break;
      case '0':
      case '2':
        line_spacing = down_per_inch / (name == '0' ? 8 : 6);
        break;
      case '3':
      case '+':
      case 'A':
        line_spacing = n * down_per_inch / (name == '3' ? 180 : name == '+' ? 360 : 60);
        break;
      case 'D':
        state_.tab_stops = stops_of(parameters, text_style.cell(), 32);
        break;
      case 'B':
      case 'b':
        state_.vertical_stops[n] =
            stops_of(parameters.subspan(name == 'b' ? 1 : 0), line_spacing, 16);
        break;
      case '/':
        state_.channel = n;
        break;
      case '$':
        return move_to(left_margin + word_at(parameters, 0) * across_per_inch / 60);
      case '\\':
        return move_to(x +
                       static_cast<std::int16_t>(word_at(parameters, 0)) * text_style.fine_step());
      default:
        break;
    }
  }

  void choose_characters(char name, int n, ByteView parameters) {
    switch (name) {
      case 't':
        state_.table = n;
        break;
      case 'R':
        if (n == 13) warn("the manual does not name national set 13");
        state_.national_set = n;
        break;
      case '%':
        state_.use_downloaded = n == 1;
        break;
      case '6':
      case '7':
        state_.upper_controls = name == '7';
        break;
      case '#':
        return state_.forced_top_bit.reset();
      case '=':
      case '>':
        state_.forced_top_bit = name == '>';
        break;
      case ':':
        if (parameters[1] > 127 || parameters[2] != 0) return out_of_range();
        downloaded_.clear();
        copied_font_ = true;
        break;
      case '&':
        return download(parameters[1], parameters[2], parameters.subspan(3));
      default:  // ESC k: one typeface stands in for all.
        break;
    }
  }

  [[nodiscard]] int download_bytes_per_column() const {
    return text_style.script == TextStyle::Script::normal ? 3 : 2;
  }

  void download(int first, int last, ByteView data) {
    if (first > last || last > 127) return out_of_range();
    const int bytes = download_bytes_per_column();
    const bool fine = text_style.letter_quality;
    for (int code = first; code <= last; ++code) {
      const int white = data[0];
      const int columns = data[1];
      if (columns > (fine ? 37 : 15) || white + columns + data[2] > (fine ? 42 : 18)) {
        return out_of_range();
      }
      std::vector<Dot>& glyph = downloaded_[code] = {};
      for (int bit = 0; bit < columns * bytes * 8; ++bit) {
        if ((data[3 + bit / 8] & 0x80 >> bit % 8) == 0) continue;
        glyph.push_back({(white + bit / (bytes * 8)) * across_per_inch / (fine ? 360 : 120),
                         bit % (bytes * 8) * (bytes == 3 ? 2 : 3)});
      }
      data = data.subspan(3 + columns * bytes);
    }
  }

  void choose_text_style(char name, int n) {
    const auto bit = [&](int mask) { return (n & mask) != 0; };
    // clang-format off
    switch (name) {
      case 'P': text_style.cpi = 10; break;
      case 'M': text_style.cpi = 12; break;
      case 'g': text_style.cpi = 15; break;
      case 'x': text_style.letter_quality = bit(1); break;
      case 'p': text_style.proportional = bit(1); break;
      case ' ': text_style.gap = n; break;
      case 'W': text_style.wide = bit(1); text_style.wide_for_line = false; break;
      case 'w': text_style.tall = bit(1); break;
      case '-': text_style.scores[0] = n; break;
      case 'q': text_style.outline = bit(1); text_style.shadow = bit(2); break;
      case '4': case '5': text_style.italic = name == '4'; break;
      case 'E': case 'F': text_style.bold = name == 'E'; break;
      case 'G': case 'H': text_style.double_strike = name == 'G'; break;
      case 'S': text_style.script = bit(1) ? TextStyle::Script::sub : TextStyle::Script::super; break;
      case 'T': text_style.script = TextStyle::Script::normal; break;
      case ascii_so: case ascii_si: obey(name); break;
      case '!':
        text_style.cpi = bit(1) ? 12 : 10;
        text_style.proportional = bit(2);
        text_style.condensed = bit(4);
        text_style.bold = bit(8);
        text_style.double_strike = bit(16);
        text_style.wide = bit(32);
        text_style.italic = bit(64);
        text_style.scores[0] = bit(128) ? 1 : 0;
        break;
      default: break;
    }
    // clang-format on
  }

  [[nodiscard]] std::optional<ImageMode> short_image_mode(char name) const {
    const std::size_t index = short_image_commands.find(name);
    if (index == std::string_view::npos) return std::nullopt;
    return image_mode(state_.short_image_modes[index]);
  }

  void draw(char name, ByteView parameters) {
    if (name == '?') {
      const std::size_t index = short_image_commands.find(static_cast<char>(parameters[0]));
      if (index == std::string_view::npos || !image_mode(parameters[1])) return out_of_range();
      state_.short_image_modes[index] = parameters[1];
    } else if (name == '*') {
      draw_image(parameters[0], parameters.subspan(1));
    } else if (const auto mode = short_image_mode(name)) {
      print_image(parameters.subspan(2), *mode);
    }
  }

  void draw_image(int number, ByteView counted) {
    if (const auto mode = image_mode(number)) return print_image(counted.subspan(2), *mode);
    error("the printer has no such image mode");
  }

  void run_extended(std::uint8_t name, ByteView parameters) {
    if (name == 'B') return draw_bar_code(parameters);
    const std::size_t size = name == 'U' ? 1 : name == 'C' ? 2 : 3;
    if (parameters.size() != size) return error("the length field is wrong");
    if (name == 'C') return set_form_length(word_at(parameters, 0) * state_.unit.value_or(1));
    if (name == 'U') {
      if (parameters[0] % 10 != 0 || parameters[0] < 10 || parameters[0] > 60)
        return out_of_range();
      state_.unit = parameters[0] / 10;
      return;
    }
    const int place = parameters[1];
    const int style = parameters[2];
    if (parameters[0] != 1 || place < 1 || place > 3 || style > 6 || style == 3 || style == 4) {
      return out_of_range();
    }
    text_style.scores[place - 1] = style;
  }

  void draw_bar_code(ByteView parameters) {
    const auto code = bar_code_of(parameters);
    if (!code) return error("the bar code's parameters or data are wrong");
    if (x + code->width > right_margin) return error("the bar code runs past the right margin");
    constexpr int bar_code_speed = 4;  // A bar code takes several passes.
    for (const BarCode::Bar& bar : code->bars) {
      for (int down = bar.top; down < bar.bottom; down += down_per_inch / 180) {
        // The last column is left out, as the dots spread into it.
        for (int right = 0; right + 4 < bar.width; right += 2) {
          mechanism.strike({x + bar.x + right, down}, bar_code_speed);
        }
      }
    }
    constexpr int glyph_cell = across_per_inch / 12;
    int left =
        x + std::max(0, code->width - glyph_cell * static_cast<int>(code->caption.size())) / 2;
    for (const char character : code->caption) {
      for (const Dot& dot : font.dots(static_cast<unsigned char>(character), glyph_cell, true)) {
        mechanism.strike({left + dot.x, code->height + dot.y}, bar_code_speed);
      }
      left += glyph_cell;
    }
  }

  EscpState state_;
  std::map<int, std::vector<Dot>> downloaded_;
  bool copied_font_ = false;
};

}  // namespace

std::unique_ptr<Interpreter> make_escp_interpreter(const Machine& machine) {
  return std::make_unique<EscpInterpreter>(machine);
}

}  // namespace ribbon::simulators::compuprint

#include "simulators/compuprint/interpreter.h"

#include <fmt/format.h>

#include <algorithm>

namespace ribbon::simulators::compuprint {

Interpreter::Interpreter(const Machine& machine)
    : setup(machine.setup),
      mechanism(machine.mechanism),
      font(machine.font),
      text_style{.cpi = machine.setup.default_cpi},
      right_margin(machine.setup.line_width),
      environment_(machine.environment) {}

void Interpreter::take(std::uint8_t byte) {
  ++offset_;
  if (!selected_) {
    selected_ = byte == ascii_dc1;
    return;
  }
  command_.push_back(byte);
  if (command_.size() < needed_) return;
  needed_ = size_of(command_);
  if (command_.size() < needed_) return;

  needed_ = 1;
  try {
    run(command_);
  } catch (...) {
    command_.clear();
    throw;
  }
  command_.clear();
}

void Interpreter::finish() {
  if (!command_.empty()) environment_.violation("The data ends inside a command.");
  command_.clear();
  needed_ = 1;
  if (mechanism.paper().position() != 0 || mechanism.pending_dots() > 0) {
    warn("the data ends in the middle of a form");
  }
  mechanism.print_line();
  mechanism.paper().eject_if_used();
}

void Interpreter::error(std::string_view what) const {
  if (setup.mode == Mode::lenient) return;
  std::string bytes;
  for (std::size_t index = 0; index < std::min<std::size_t>(command_.size(), 5); ++index) {
    bytes += fmt::format(" {:02X}", command_[index]);
  }
  environment_.violation(fmt::format("Byte {}{}{}: {}.", offset_ - command_.size(),
                                     bytes.empty() ? "" : ",", bytes, what));
}

void Interpreter::warn(std::string_view what) const {
  if (setup.mode == Mode::pedantic) error(what);
}

void Interpreter::print_glyph(const std::vector<Dot>& glyph) {
  if (x > left_margin && x + text_style.advance() > right_margin) {
    warn("the line is too long and wraps");
    new_line(line_spacing);
  }
  const std::size_t before = mechanism.pending_dots();
  text_style.strike(mechanism, x, glyph);
  last_character_ = {before, mechanism.pending_dots(), x};
  x += text_style.advance();
}

void Interpreter::print_character(char32_t character) {
  print_glyph(font.dots(character, text_style.cell(),
                        text_style.letter_quality || text_style.proportional));
}

void Interpreter::print_image(ByteView columns, ImageMode mode) {
  const int pins = 8 * mode.bytes_per_column;
  const int pin_pitch = 24 * down_per_inch / 180 / pins;
  // A pin fires about 2160 times a second, and the head cannot outrun the fastest draft.
  const int speed = std::min(48, 2160 / (mode.fires_neighbours ? mode.dpi : mode.dpi / 2));
  std::uint32_t fired = 0;
  bool dropped = false;
  for (; !columns.empty(); columns = columns.subspan(mode.bytes_per_column)) {
    if (x >= right_margin) {
      error("the image runs past the right margin");
      break;
    }
    std::uint32_t wanted = 0;
    for (const std::uint8_t byte : columns.first(mode.bytes_per_column))
      wanted = wanted << 8 | byte;
    fired = mode.fires_neighbours ? wanted : wanted & ~fired;
    dropped = dropped || fired != wanted;
    for (int pin = 0; fired != 0 && pin < pins; ++pin) {
      if ((fired >> (pins - 1 - pin) & 1) != 0) mechanism.strike({x, pin * pin_pitch}, speed);
    }
    x += across_per_inch / mode.dpi;
  }
  if (dropped) error("a pin cannot fire in neighbouring columns in this mode");
  last_character_.reset();
}

void Interpreter::carriage_return() {
  mechanism.print_line();
  x = left_margin;
  last_character_.reset();
  if (setup.auto_line_feed) new_line(line_spacing);
}

void Interpreter::new_line(int distance) {
  mechanism.feed(distance);
  x = left_margin;
  text_style.wide_for_line = false;
  last_character_.reset();
}

void Interpreter::form_feed() {
  if (mechanism.form_is_blank()) warn("a form feed at the top of a form leaves it blank");
  mechanism.form_feed();
  new_line(0);
}

void Interpreter::backspace() {
  if (x - text_style.advance() >= left_margin) x -= text_style.advance();
}

void Interpreter::cancel_line() {
  mechanism.drop_dots_after(0);
  new_line(0);
}

void Interpreter::delete_character() {
  if (last_character_ && last_character_->dots_after == mechanism.pending_dots()) {
    mechanism.drop_dots_after(last_character_->dots_before);
    x = last_character_->x;
  }
  last_character_.reset();
}

}  // namespace ribbon::simulators::compuprint

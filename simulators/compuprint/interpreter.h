#pragma once

#include "simulators/compuprint/font.h"
#include "simulators/compuprint/text_style.h"

namespace ribbon::simulators::compuprint {

enum Control : std::uint8_t {
  ascii_nul = 0x00,
  ascii_bel = 0x07,
  ascii_bs = 0x08,
  ascii_ht = 0x09,
  ascii_lf = 0x0A,
  ascii_vt = 0x0B,
  ascii_ff = 0x0C,
  ascii_cr = 0x0D,
  ascii_so = 0x0E,
  ascii_si = 0x0F,
  ascii_dc1 = 0x11,
  ascii_dc2 = 0x12,
  ascii_dc3 = 0x13,
  ascii_dc4 = 0x14,
  ascii_can = 0x18,
  ascii_esc = 0x1B,
  ascii_fs = 0x1C,
  ascii_del = 0x7F,
};

/// What an interpreter works with. It all outlasts a power cut, and the interpreter does not.
struct Machine {
  const Setup& setup;
  Environment& environment;
  Mechanism& mechanism;
  Font& font;
};

/// The shape of a bit image's columns.
struct ImageMode {
  int dpi;
  int bytes_per_column;
  bool fires_neighbours;
};

/// Gathers bytes into commands, and holds what the command sets have in common.
class Interpreter {
 public:
  explicit Interpreter(const Machine& machine);
  virtual ~Interpreter() = default;

  void take(std::uint8_t byte);
  /// No more input will come. Reports whatever is left unfinished.
  void finish();

 protected:
  /// The size of the command that starts with these bytes, as far as they show.
  [[nodiscard]] virtual std::size_t size_of(ByteView start) const = 0;
  virtual void run(ByteView command) = 0;

  /// Reports the command under way. An error breaks the manual; a warning only takes a risk.
  void error(std::string_view what) const;
  void warn(std::string_view what) const;

  void print_glyph(const std::vector<Dot>& glyph);
  void print_character(char32_t character);
  void print_image(ByteView columns, ImageMode mode);
  void carriage_return();
  /// Feeds, and starts a new line at the left margin.
  void new_line(int distance);
  void form_feed();
  void backspace();
  void cancel_line();
  void delete_character();
  /// Ignores everything up to the next DC1.
  void deselect() { selected_ = false; }

  const Setup& setup;
  Mechanism& mechanism;
  Font& font;

  TextStyle text_style;
  int x = 0;
  int left_margin = 0;
  int right_margin;
  int line_spacing = down_per_inch / 6;

 private:
  struct TypedCharacter {
    std::size_t dots_before, dots_after;
    int x;
  };

  Environment& environment_;
  Bytes command_;
  std::size_t needed_ = 1;
  std::uint64_t offset_ = 0;
  bool selected_ = true;
  std::optional<TypedCharacter> last_character_;
};

std::unique_ptr<Interpreter> make_escp_interpreter(const Machine& machine);
std::unique_ptr<Interpreter> make_oki_interpreter(const Machine& machine);

}  // namespace ribbon::simulators::compuprint

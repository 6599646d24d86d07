// ESC/PK, AR and Epson's ESC/P. Graphics use only the commands that they share and that the
// Compuprint's vendor promises.

#include <algorithm>

#include "drivers/compuprint/language.h"

namespace ribbon::compuprint {
namespace {

constexpr std::uint8_t ascii_ht = 0x09;

class EscpLanguage final : public Language {
 public:
  explicit EscpLanguage(bool ar) : ar_(ar) {}

  [[nodiscard]] int feed_step() const override { return 1; }

  void select(Stream& out) const override {
    out.pad(most_parameters);
    if (!ar_) out.put(ascii_dc1);
  }

  void begin_form(Stream& out, const Form& form, bool one_way) const override {
    restart(out);
    // ESC @ restores the panel's settings, which may be anything. Tab stops count in columns, so
    // the pitch must be a plain 10 cpi.
    out.escape("P");
    if (!ar_) out.put(ascii_dc2);
    out.escape("p", {0});
    out.escape("W", {0});
    out.escape(" ", {0});
    set_length(out, form.length);
    out.escape("O");
    set_direction(out, one_way);
    // A printer set to add a line feed to each carriage return then feeds nothing.
    set_spacing(out, 0);
  }

  void set_direction(Stream& out, bool one_way) const override { set_switch(out, "U", one_way); }

  void begin_text(Stream& out, bool letter_quality) const override {
    set_switch(out, "x", letter_quality);
    out.escape("t", {1});
    make_upper_codes_letters(out);
  }

  [[nodiscard]] TextStyle nearest(TextStyle wanted) const override {
    if (ar_) wanted.cpi = std::min(wanted.cpi, 15);
    return wanted;
  }

  void change_text_style(Stream& out, const TextStyle& from, const TextStyle& to,
                         bool /*letter_quality*/) const override {
    const auto pitch = [](int cpi) { return cpi == 15 ? "g" : cpi == 12 || cpi == 20 ? "M" : "P"; };
    if (from.cpi > 15 && to.cpi <= 15) out.put(ascii_dc2);
    if (*pitch(from.cpi) != *pitch(to.cpi)) out.escape(pitch(to.cpi));
    if (from.cpi <= 15 && to.cpi > 15) out.put(ascii_si);
    if (from.bold != to.bold) out.escape(to.bold ? "E" : "F");
    if (from.italic != to.italic) out.escape(to.italic ? "4" : "5");
    if (from.double_strike != to.double_strike) out.escape(to.double_strike ? "G" : "H");
    if (from.underline != to.underline) set_switch(out, "-", to.underline);
    if (from.wide != to.wide) set_switch(out, "W", to.wide);
  }

  void feed(Stream& out, int distance) const override {
    for (int rows = distance / 2; rows > 0; rows -= 255) {
      const int step = std::min(rows, 255);
      out.escape("J", {low_byte(step)});
      out.mark_paper_use(2 * step);
    }
    if (distance % 2 != 0) feed_line(out, 1);
  }

  void feed_line(Stream& out, int spacing) const override {
    set_spacing(out, spacing);
    out.put(ascii_lf);
    out.mark_paper_use(spacing);
    set_spacing(out, 0);
  }

  void image(Stream& out, ByteView columns, int dpi) const override {
    const std::array<char, 2> name{'*', static_cast<char>(dpi == 120 ? 33 : dpi == 180 ? 39 : 40)};
    const int count = static_cast<int>(columns.size()) / bytes_per_column;
    out.escape({name.data(), name.size()}, {low_byte(count), high_byte(count)}, columns);
  }

  void image_line(Stream& out, ByteView columns, int dpi) const override {
    // A tab and a new image command cost ten bytes, which is more than three white columns.
    constexpr int shortest_skip = 4;
    const int per_stop = dpi / 10;
    const auto between = [&](int first, int end) {
      return columns.subspan(first * bytes_per_column, (end - first) * bytes_per_column);
    };
    int begin = 0;
    int end = 0;
    for (int x = 0, width = inked_columns(columns); x < width; ++x) {
      if (inked_columns(between(x, x + 1)) == 0) continue;
      const int stop = x / per_stop;
      if (stop * per_stop - end >= shortest_skip) {
        if (end > begin) image(out, between(begin, end), dpi);
        out.escape("D", {low_byte(stop), 0});
        out.put(ascii_ht);
        begin = stop * per_stop;
      }
      end = x + 1;
    }
    image(out, between(begin, end), dpi);
  }

  void end_form(Stream& out, const Form& /*form*/) const override { out.put(ascii_ff); }
  void reset(Stream& out) const override { out.escape("@"); }

  void begin_raw_job(Stream& out, int /*cpi*/, bool /*letter_quality*/) const override {
    restart(out);
  }

  void undo_styles(Stream& out) const override {
    change_text_style(out, {ar_ ? 12 : 20, true, true, true, true, true}, {}, false);
    for (const char* name : {"p", "w", " ", "%"}) out.escape(name, {0});
    out.put(ascii_dc4);
    if (!ar_) out.escape("T");
    set_spacing(out, units_per_inch / 6);
  }

  void make_upper_codes_letters(Stream& out) const override {
    if (!ar_) out.escape("6");
  }

  void set_length_for_raw_job(Stream& out, int length, int skip, int spacing) const override {
    set_length(out, length);
    if (const auto count = as_lines(skip); skip > 0 && count) {
      set_spacing(out, count->spacing);
      out.escape("N", {low_byte(count->lines)});
    }
    set_spacing(out, spacing);
  }

  void feed_raw_job(Stream& out, int distance, int spacing) const override {
    while (distance < 0) {
      const int rows = std::min((1 - distance) / 2, 255);
      out.escape("j", {low_byte(rows)});
      out.mark_paper_use();
      distance += 2 * rows;
    }
    feed(out, distance);
    if (distance % 2 != 0) set_spacing(out, spacing);
  }

 private:
  void restart(Stream& out) const {
    select(out);
    out.put(ascii_can);
    reset(out);
  }

  static void set_length(Stream& out, int length) {
    if (const auto count = as_lines(length)) {
      set_spacing(out, count->spacing);
      out.escape("C", {low_byte(count->lines)});
      out.set_filler(' ');  // After ESC C NUL the printer would wait for one more byte.
    } else {
      out.escape("(C", {2, 0, low_byte(length), high_byte(length)});
    }
  }

  static void set_switch(Stream& out, std::string_view name, bool on) {
    out.escape(name, {low_byte(on ? 1 : 0)});
  }

  static void set_spacing(Stream& out, int spacing) {
    if (spacing == units_per_inch / 6) {
      out.escape("2");
    } else if (spacing == units_per_inch / 8) {
      out.escape("0");
    } else if (spacing % 2 == 0) {
      out.escape("3", {low_byte(spacing / 2)});
    } else {
      out.escape("+", {low_byte(spacing)});
    }
  }

  bool ar_;
};

}  // namespace

const Language& escp_language(CommandSet set) {
  static const EscpLanguage full(false);
  static const EscpLanguage ar(true);
  return set == CommandSet::ar ? ar : full;
}

}  // namespace ribbon::compuprint

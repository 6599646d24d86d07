// The OKI set. The vendor names its commands but gives few encodings, so this uses as few as it
// can.

#include <algorithm>

#include "drivers/compuprint/language.h"

namespace ribbon::compuprint {
namespace {

class OkiLanguage final : public Language {
 public:
  [[nodiscard]] int feed_step() const override { return units_per_inch / 120; }

  void select(Stream& out) const override {
    out.pad(most_parameters);
    out.put(ascii_dc1);
  }

  void begin_form(Stream& out, const Form& /*form*/, bool one_way) const override {
    select(out);
    out.put(ascii_can);
    out.escape("I");
    set_direction(out, one_way);
  }

  void set_direction(Stream& out, bool one_way) const override {
    out.escape(one_way ? "%U" : "%B");
  }

  // A form that was broken off, or a raw job, may have left anything on.
  void begin_text(Stream& out, bool letter_quality) const override {
    change_text_style(out, {12, true, false, true, true, true}, {}, letter_quality);
    out.escape("]");
  }

  [[nodiscard]] TextStyle nearest(TextStyle wanted) const override {
    wanted.cpi = std::min(wanted.cpi, 12);
    wanted.italic = false;
    return wanted;
  }

  void change_text_style(Stream& out, const TextStyle& from, const TextStyle& to,
                         bool letter_quality) const override {
    const char* pica = letter_quality ? "H" : "N";
    const char* elite = letter_quality ? "E" : "B";
    if (from.cpi != to.cpi) out.escape(to.cpi == 12 ? elite : pica);
    if (from.bold != to.bold) out.escape(to.bold ? "i" : "j");
    if (from.double_strike != to.double_strike) out.escape(to.double_strike ? "m" : "n");
    if (from.underline != to.underline) out.escape(to.underline ? "X" : "Y");
    if (from.wide != to.wide) out.escape(to.wide ? "U" : "R");
  }

  void end_text(Stream& out, const TextStyle& last, bool letter_quality) const override {
    change_text_style(out, last, {.cpi = last.cpi}, letter_quality);
  }

  void feed(Stream& out, int distance) const override {
    // Whether the count may have its top bit set is unknown, so long feeds go an inch at a time.
    for (; distance > 0; distance -= units_per_inch) {
      const int step = std::min(distance, units_per_inch);
      out.escape("%5", {low_byte(step / feed_step())});
      out.mark_paper_use(step);
    }
  }

  void image(Stream& out, ByteView columns, int /*dpi*/) const override {
    const int count = static_cast<int>(columns.size()) / bytes_per_column;
    out.escape("%1", {high_byte(count), low_byte(count)}, columns);
  }

  void image_line(Stream& out, ByteView columns, int dpi) const override {
    image(out, columns.first(inked_columns(columns) * bytes_per_column), dpi);
  }

  void end_form(Stream& out, const Form& form) const override {
    // The form-length command's encoding is unknown, so a form feed would use the panel's length.
    if (form.continuous) {
      feed(out, form.length - out.y());
    } else {
      out.put(ascii_ff);
    }
  }

  // The set has no reset. High density is the one state that every form here starts from.
  void reset(Stream& out) const override { out.escape("I"); }

  void begin_raw_job(Stream& out, int cpi, bool letter_quality) const override {
    select(out);
    out.put(ascii_can);
    begin_text(out, letter_quality);
    change_text_style(out, {}, {.cpi = cpi}, letter_quality);
    out.escape("6");
  }

  void undo_styles(Stream& out) const override {
    change_text_style(out, {10, true, false, true, true, true}, {}, false);
    out.escape("]");
    out.escape("6");
  }

  // The length is kept by feeds, so the form only starts as any other does.
  void set_length_for_raw_job(Stream& out, int /*length*/, int /*skip*/,
                              int /*spacing*/) const override {
    reset(out);
  }
};

}  // namespace

const Language& oki_language() {
  static const OkiLanguage language;
  return language;
}

}  // namespace ribbon::compuprint

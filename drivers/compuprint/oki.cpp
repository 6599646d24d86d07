// The OKI set. The vendor names its commands but gives few encodings, so this uses as few as it
// can.

#include <algorithm>

#include "drivers/compuprint/language.h"

namespace ribbon::compuprint {
namespace {

class OkiLanguage final : public Language {
 public:
  [[nodiscard]] int feed_step() const override { return units_per_inch / 120; }

  void begin_form(Stream& out, const Form& /*form*/, bool one_way) const override {
    out.escape("I");
    out.escape(one_way ? "%U" : "%B");
  }

  void begin_text(Stream& out, const TextStyle& style) const override {
    const char* pica = style.letter_quality ? "H" : "N";
    const char* elite = style.letter_quality ? "E" : "B";
    out.escape(style.cpi == 12 ? elite : pica);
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
};

}  // namespace

const Language& oki_language() {
  static const OkiLanguage language;
  return language;
}

}  // namespace ribbon::compuprint

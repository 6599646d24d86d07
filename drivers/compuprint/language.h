#pragma once

#include "drivers/compuprint/form.h"
#include "drivers/compuprint/stream.h"
#include "drivers/compuprint/text_style.h"

namespace ribbon::compuprint {

constexpr int head_pins = 24;
constexpr int head_height = head_pins * units_per_inch / 180;
constexpr int bytes_per_column = head_pins / 8;

/// How one command set spells what the encoders need. The head is at the first column between
/// lines.
class Language {
 public:
  virtual ~Language() = default;

  /// The paper moves by multiples of this.
  [[nodiscard]] virtual int feed_step() const = 0;

  /// Ends a short command that was cut off, and selects a printer that was deselected.
  virtual void select(Stream& out) const = 0;
  /// Sets everything that the form depends on, so that it prints right after a power cut too.
  virtual void begin_form(Stream& out, const Form& form, bool one_way) const = 0;
  virtual void set_direction(Stream& out, bool one_way) const = 0;
  /// Leaves the printer in the plain style at 10 cpi.
  virtual void begin_text(Stream& out, bool letter_quality) const = 0;
  /// The closest that the set can do.
  [[nodiscard]] virtual TextStyle nearest(TextStyle wanted) const = 0;
  virtual void change_text_style(Stream& out, const TextStyle& from, const TextStyle& to,
                                 bool letter_quality) const = 0;
  /// Undoes what reset() does not.
  virtual void end_text(Stream& /*out*/, const TextStyle& /*last*/, bool /*letter_quality*/) const {
  }
  virtual void feed(Stream& out, int distance) const = 0;
  /// As feed(), by a line of 1/6 or 1/8 in.
  virtual void feed_line(Stream& out, int spacing) const { feed(out, spacing); }
  /// Columns of 24 dots, from where the head is.
  virtual void image(Stream& out, ByteView columns, int dpi) const = 0;
  /// A whole line of such columns, leaving out what white it can.
  virtual void image_line(Stream& out, ByteView columns, int dpi) const = 0;
  /// Moves to the next top of form.
  virtual void end_form(Stream& out, const Form& form) const = 0;
  /// Leaves the printer as other programs expect to find it.
  virtual void reset(Stream& out) const = 0;

  // What raw jobs need around their own commands.
  /// At a top of form: the state in which a program expects the printer.
  virtual void begin_raw_job(Stream& out, int cpi, bool letter_quality) const = 0;
  /// In mid-form, where a reset might move the top of the form.
  virtual void undo_styles(Stream& out) const = 0;
  virtual void make_upper_codes_letters(Stream& /*out*/) const {}
  /// These two leave the line spacing at the job's `spacing`.
  virtual void set_length_for_raw_job(Stream& out, int length, int skip, int spacing) const = 0;
  virtual void feed_raw_job(Stream& out, int distance, int /*spacing*/) const {
    feed(out, distance);
  }
};

/// The parameters of the longest command that has no data after them.
constexpr std::size_t most_parameters = 3;

const Language& escp_language(CommandSet set);
const Language& oki_language();

inline const Language& language_of(CommandSet set) {
  return set == CommandSet::oki ? oki_language() : escp_language(set);
}

/// The number of columns up to the last one with a dot.
inline int inked_columns(ByteView columns) {
  while (!columns.empty() && columns.back() == 0) columns = columns.first(columns.size() - 1);
  return static_cast<int>(columns.size() + bytes_per_column - 1) / bytes_per_column;
}

}  // namespace ribbon::compuprint

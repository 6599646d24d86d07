#pragma once

#include "drivers/compuprint/line.h"
#include "drivers/compuprint/text.h"

namespace ribbon::compuprint {

/// Fills forms with lines, and breaks those that are too long.
class Paginator {
 public:
  explicit Paginator(const TextLayout& layout) : layout_(layout) {}

  /// A line of sorted cells that is `spacing` high, after which the paper moves by `feed`.
  void add(std::span<const Cell> line, int spacing, int feed);
  /// A form with nothing on it is left out, unless the layout keeps those.
  void form_feed();
  void end_text();

  void explain(std::vector<std::string>& notes) const;
  std::vector<TextPage> take_pages() { return std::move(pages_); }

 private:
  void end_form();
  void note_long_line(std::span<const Cell> line);
  [[nodiscard]] std::string long_line_advice() const;
  void place(std::span<const Cell> line, int shift, int spacing, int feed);

  const TextLayout& layout_;
  std::vector<TextPage> pages_;
  TextPage page_;
  int y_ = 0;
  /// The form began because the one before it was full.
  bool overflowed_ = false;
  int empty_forms_ = 0;
  int long_lines_ = 0;
  int last_column_ = 0;   ///< That fits on a line.
  int longest_line_ = 0;  ///< In columns.
};

}  // namespace ribbon::compuprint

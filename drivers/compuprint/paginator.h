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
  /// A form with nothing on it is left out.
  void end_form();

  void explain(std::vector<std::string>& notes) const;
  std::vector<TextPage> take_pages() { return std::move(pages_); }

 private:
  void place(std::span<const Cell> line, int shift, int spacing, int feed);

  const TextLayout& layout_;
  std::vector<TextPage> pages_;
  TextPage page_;
  int y_ = 0;
  int cut_lines_ = 0;
  int cut_column_ = 0;
};

}  // namespace ribbon::compuprint

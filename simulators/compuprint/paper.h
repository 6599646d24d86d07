#pragma once

#include "simulators/compuprint/setup.h"

namespace ribbon::simulators::compuprint {

/// A dot's distance from the first column, and below the top pin.
struct Dot {
  int x;
  int y;
};

/// An endless strip, which knows nothing of where the printer believes its perforations are. Each
/// form is delivered, at 360 dpi, as its end passes the head.
class Paper {
 public:
  Paper(const Setup& setup, Environment& environment);

  /// Returns false if the dot misses the paper.
  bool ink(Dot dot);
  void advance(int distance);
  /// As far as the last perforation at most.
  void reverse(int distance);
  /// Winds the form out if there is any print on it.
  void eject_if_used();

  /// The top pin's distance below the last perforation.
  [[nodiscard]] int position() const { return position_; }
  [[nodiscard]] int length() const { return length_; }

  /// The operator loads forms of this length, unless the setup says what is loaded.
  void suit(int length);
  /// The same operator takes out what is printed, and brings a perforation under the head.
  void reload();
  /// Or tears the strip off there, if that leaves a piece as long as the shortest form.
  void tear_off();

 private:
  using Row = std::vector<std::uint64_t>;  ///< A bit for each 1/360 in. Empty if white.

  void deliver_form(int length);
  [[nodiscard]] int width_for(int length) const;
  [[nodiscard]] int first_column(int width) const;

  const Setup& setup_;
  Environment& environment_;
  int length_;
  int position_ = 0;
  std::vector<Row> rows_;  ///< From the last perforation to the last print.
  int rightmost_ = 0;
};

}  // namespace ribbon::simulators::compuprint

#pragma once

#include <utility>

#include "simulators/compuprint/paper.h"

namespace ribbon::simulators::compuprint {

/// The head and the paper feed, which all command sets share.
class Mechanism {
 public:
  Mechanism(const Setup& setup, Environment& environment);

  /// Adds to the pending line, which then prints no faster than `inches_per_second`.
  void strike(Dot dot, int inches_per_second);
  [[nodiscard]] std::size_t pending_dots() const { return line_.size(); }
  void drop_dots_after(std::size_t count) { line_.resize(std::min(count, line_.size())); }
  void print_line();

  /// These print the pending line first. A negative distance stops at the top of the form.
  void feed(int distance);
  void form_feed();

  /// The top pin's distance below what the printer takes for the top of the form.
  [[nodiscard]] int y() const { return y_; }
  [[nodiscard]] bool form_is_blank() const { return y_ == 0 && !printed_ && line_.empty(); }
  [[nodiscard]] int form_length() const { return form_length_; }
  /// Also ends any perforation skip.
  void set_form_length(int length);
  void set_top_of_form();
  void set_perforation_skip(int distance) { skip_ = distance; }
  void set_one_way(bool one_way) { one_way_ = one_way; }

  /// How long the real machine would have moved since the last call.
  Duration take_time() { return std::exchange(time_, {}); }
  Paper& paper() { return paper_; }

 private:
  void move_paper(int distance);

  const Setup& setup_;
  Environment& environment_;
  Paper paper_;
  std::vector<Dot> line_;
  int line_speed_ = 0;
  bool one_way_ = false;
  bool printed_ = false;
  int y_ = 0;
  int form_length_;
  int skip_ = 0;
  Duration time_{};
};

}  // namespace ribbon::simulators::compuprint

#pragma once

#include <limits>
#include <string>

#include "drivers/compuprint/form.h"

namespace ribbon::compuprint {

/// The rectangle around a form's print, before any offset.
struct InkBounds {
  int left = std::numeric_limits<int>::max();
  int top = std::numeric_limits<int>::max();
  int right = 0;
  int bottom = 0;

  void add(int from_x, int from_y, int to_x, int to_y);
  [[nodiscard]] bool empty() const { return left > right; }
};

/// As much of the form's offset as keeps the print within the head's reach and on the form. Its
/// way down is a multiple of `feed_step`.
Offset possible_offset(const Form& form, const InkBounds& ink, int feed_step);

/// Keeps the least that any of a job's forms has moved, for the job's message.
class OffsetShortfall {
 public:
  OffsetShortfall(const Form& form, int feed_step);

  void add(Offset moved);
  /// Empty if every form has moved all the way.
  [[nodiscard]] std::string note() const;

 private:
  Offset asked_;
  Offset least_;
};

}  // namespace ribbon::compuprint

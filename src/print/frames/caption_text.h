#pragma once

#include <string>
#include <string_view>

namespace ribbon::print {

/// Each is YYYY-MM-DD, or empty if it is not known.
struct CaptionDates {
  std::string today;
  std::string taken;
};

struct CaptionText {
  std::string text;
  std::string note;  ///< Which date was left out, and why.
};

/// Fills in {date} and {taken}, each of which may give a pattern, as in {date:DD.MM.YYYY}. Any
/// other braces are text.
[[nodiscard]] CaptionText fill_in_dates(std::string_view caption, const CaptionDates& dates);

/// What the owner is told when a caption has {date} and the clock has not been set, or nothing.
[[nodiscard]] std::string clock_note(std::string_view caption);

/// YYYY-MM-DD, or nothing if the clock has not been set.
[[nodiscard]] std::string todays_date();

}  // namespace ribbon::print

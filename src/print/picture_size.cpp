#include "print/picture_size.h"

#include <algorithm>
#include <charconv>

#include "print/bad_option.h"
#include "print/option_values.h"

namespace ribbon::print {
namespace {

std::optional<Length> side_of(std::string_view number, double unit_in_mm) {
  double value = 0;
  const char* const end = number.data() + number.size();
  const auto read = std::from_chars(number.data(), end, value, std::chars_format::fixed);
  value *= unit_in_mm;
  const bool sensible = value >= 10 && value <= 500;
  if (read.ec != std::errc() || read.ptr != end || !sensible) return std::nullopt;
  return millimetres(value);
}

}  // namespace

std::optional<PictureSize> parse_picture_size(std::string_view text) {
  std::string plain = lower_case(text);
  std::erase(plain, ' ');
  std::ranges::replace(plain, ',', '.');
  // A phone's keyboard offers the sign for times.
  constexpr std::string_view times = "×";
  if (const std::size_t at = plain.find(times); at != std::string::npos)
    plain.replace(at, times.size(), "x");
  if (plain.empty() || plain == "none") return std::nullopt;

  const double unit = plain.ends_with("mm") ? 1 : plain.ends_with("cm") ? 10 : 25.4;
  const bool has_unit = unit < 25 || plain.ends_with("in");
  const std::string_view numbers = std::string_view(plain).substr(0, plain.size() - 2);
  if (const std::size_t by = numbers.find('x'); has_unit && by != std::string_view::npos) {
    const auto width = side_of(numbers.substr(0, by), unit);
    const auto height = side_of(numbers.substr(by + 1), unit);
    if (width && height) return PictureSize{*width, *height};
  }
  throw BadOption("picture-size", text,
                  "give a width and a height from 10 to 500 mm, such as 35x45mm or 2x2in");
}

}  // namespace ribbon::print

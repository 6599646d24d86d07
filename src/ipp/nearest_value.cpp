#include "ipp/nearest_value.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "print/option_values.h"

namespace ribbon::ipp {
namespace {

struct Neighbour {
  std::string_view option, beginning, nearest;
};

constexpr Neighbour keyword_neighbours[] = {
    {"finishings", "trim", "trim"},
    {"media-type", "photographic-high-gloss", "photographic-glossy"},
    {"media-type", "photographic-satin", "photographic-matte"},
    {"media-type", "continuous", "continuous"},
    {"media-type", "multi-part-form", "continuous"},
    {"multiple-document-handling", "single-document", "separate-documents-collated-copies"},
    {"print-color-mode", "bi-level", "monochrome"},
    {"print-color-mode", "process-bi-level", "bi-level"},
    {"print-color-mode", "process-bi-level", "monochrome"},
};

std::optional<int> number_at_start(std::string_view text) {
  int number = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc())
    return std::nullopt;
  return number;
}

/// "360x180dpi" as 360 and 180; "4" as 4 and 4. On a scale where each doubling is one step.
std::optional<std::pair<double, double>> magnitudes(std::string_view text) {
  const auto first = number_at_start(text);
  const std::size_t by = text.find('x');
  const auto second = by == text.npos ? first : number_at_start(text.substr(by + 1));
  if (!first || !second) return std::nullopt;
  const double unit = text.ends_with("dpcm") ? 2.54 : 1;
  return std::pair(std::log2(unit * std::max(1, *first)), std::log2(unit * std::max(1, *second)));
}

std::optional<std::string> nearest_number(const OptionSpec& spec, std::string_view value) {
  const auto wanted = magnitudes(value);
  std::optional<std::string> nearest;
  double least = HUGE_VAL;
  for (const Choice& choice : spec.choices) {
    const auto offered = magnitudes(choice.keyword);
    if (!wanted || !offered) continue;
    const double distance =
        std::hypot(offered->first - wanted->first, offered->second - wanted->second);
    if (distance < least) nearest = choice.keyword;
    least = std::min(least, distance);
  }
  return nearest;
}

}  // namespace

std::optional<std::string> nearest_value(const OptionSpec& spec, std::string_view value) {
  if (spec.kind == OptionSpec::Kind::integer && spec.choices.empty()) {
    const auto number = number_at_start(value);
    if (!number) return std::nullopt;
    return std::to_string(std::clamp(*number, spec.minimum, spec.maximum));
  }
  // A client that counts pages from 0.
  if (spec.name == "page-ranges" && value.starts_with("0-"))
    return "1" + std::string(value.substr(1));
  for (const Neighbour& neighbour : keyword_neighbours) {
    const auto is_it = [&](const Choice& choice) { return choice.keyword == neighbour.nearest; };
    if (neighbour.option == spec.name &&
        print::lower_case(value).starts_with(neighbour.beginning) &&
        std::any_of(spec.choices.begin(), spec.choices.end(), is_it)) {
      return std::string(neighbour.nearest);
    }
  }
  return nearest_number(spec, value);
}

}  // namespace ribbon::ipp

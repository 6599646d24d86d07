#include "print/option_values.h"

#include <algorithm>
#include <charconv>
#include <climits>
#include <cmath>
#include <sstream>

#include "print/bad_option.h"
#include "print/media.h"
#include "print/option_specs.h"

namespace ribbon::print {
namespace {

/// Another way to say a value. An empty meaning is the option's fallback.
struct Alias {
  std::string_view option, spelling, meaning;
};

constexpr Alias aliases[] = {
    // IPP's numbers for its enums.
    {"finishings", "3", "none"},
    {"finishings", "11", "trim"},
    {"orientation-requested", "3", "portrait"},
    {"orientation-requested", "4", "landscape"},
    {"orientation-requested", "5", "reverse-landscape"},
    {"orientation-requested", "6", "reverse-portrait"},
    {"orientation-requested", "7", "none"},
    {"print-quality", "3", "draft"},
    {"print-quality", "4", "normal"},
    {"print-quality", "5", "high"},
    // What clients ask of every printer, whatever it advertises.
    {"media-type", "auto", ""},
    {"media-type", "photographic", "photographic-glossy"},
    {"print-color-mode", "auto", ""},
    {"print-color-mode", "auto-monochrome", "monochrome"},
    {"print-color-mode", "process-monochrome", "monochrome"},
    {"print-content-optimize", "graphic", ""},
    {"print-content-optimize", "photo", ""},
    {"print-content-optimize", "text", ""},
    {"print-content-optimize", "text-and-graphic", ""},
    {"print-quality", "draft", ""},
    {"print-quality", "high", ""},
};

std::optional<int> whole_number(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  int number = 0;
  const auto result = std::from_chars(text.data(), text.data() + text.size(), number);
  if (result.ec != std::errc() || result.ptr != text.data() + text.size()) return std::nullopt;
  return number;
}

/// Those that count in tenths of a millimetre.
bool is_distance(const OptionSpec& spec) {
  return spec.name == "offset-x" || spec.name == "offset-y" || spec.name == "overscan";
}

/// Reads "2.5mm", "-0,3 cm" or "0.1in".
std::optional<int> tenths_of_a_millimetre(std::string_view given) {
  std::string text = lower_case(given.substr(given.starts_with('+') ? 1 : 0));
  std::replace(text.begin(), text.end(), ',', '.');
  double value = 0;
  const char* const end = text.data() + text.size();
  const auto read = std::from_chars(text.data(), end, value, std::chars_format::fixed);
  std::string_view unit(read.ptr, end);
  if (unit.starts_with(' ')) unit.remove_prefix(1);
  const double tenths = value * (unit == "mm"   ? 10
                                 : unit == "cm" ? 100
                                 : unit == "in" ? 254
                                                : std::nan(""));
  if (read.ec != std::errc() || !(std::abs(tenths) < 1e6)) return std::nullopt;
  return static_cast<int>(std::lround(tenths));
}

/// "300", "300x300" and "300x300dpi" all become "300dpi".
std::string spell_resolution(std::string_view text) {
  const std::string_view numbers =
      text.substr(0, text.ends_with("dpi") ? text.size() - 3 : text.npos);
  const std::size_t by = numbers.find('x');
  const auto x = whole_number(numbers.substr(0, by));
  const auto y = by == numbers.npos ? x : whole_number(numbers.substr(by + 1));
  return x && y ? resolution_keyword({*x, *y}) : std::string(text);
}

std::string check_keyword(const OptionSpec& spec, std::string_view given) {
  std::string value =
      spec.name == "printer-resolution" ? spell_resolution(lower_case(given)) : lower_case(given);
  for (const Choice& choice : spec.choices) {
    if (lower_case(choice.keyword) == value) return choice.keyword;
  }
  const auto offered = [&] {
    return std::any_of(spec.choices.begin(), spec.choices.end(),
                       [&](const Choice& choice) { return choice.keyword == value; });
  };
  for (const Alias& alias : aliases) {
    if (alias.option == spec.name && alias.spelling == value && !offered()) {
      value = alias.meaning.empty() ? spec.fallback : alias.meaning;
    }
  }
  if (offered()) return value;
  std::string advice;
  for (const Choice& choice : spec.choices)
    advice += (advice.empty() ? "use " : ", ") + choice.keyword;
  throw BadOption(spec.name, given, advice);
}

std::string check_text(const OptionSpec& spec, std::string_view value) {
  if (value.size() > 255 ||
      std::any_of(value.begin(), value.end(), [](unsigned char c) { return c < ' '; })) {
    throw BadOption(spec.name, value, "use one line of up to 255 bytes");
  }
  if (spec.name == "page-ranges") parse_page_ranges(value);
  if (spec.name == "color-profile" && (value.find('/') != value.npos || value.starts_with('.'))) {
    throw BadOption(spec.name, value, "name a file in the state directory's profiles folder");
  }
  return std::string(value);
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lower;
}

std::string check_value(const OptionSpec& spec, std::string_view value) {
  if (spec.kind == OptionSpec::Kind::keyword || !spec.choices.empty())
    return check_keyword(spec, value);
  if (spec.kind == OptionSpec::Kind::text) return check_text(spec, value);
  auto number = whole_number(value);
  if (!number && is_distance(spec)) number = tenths_of_a_millimetre(value);
  if (!number || *number < spec.minimum || *number > spec.maximum) {
    throw BadOption(
        spec.name, value,
        fmt::format(
            "use a whole number from {} to {}{}", spec.minimum, spec.maximum,
            is_distance(spec) ? ", in tenths of a millimetre, or a length such as 2.5mm" : ""));
  }
  return std::to_string(*number);
}

Options check_options(const Model& model, const std::vector<OptionSpec>& specs,
                      const Options& options) {
  Options checked;
  for (const auto& [name, value] : options) {
    const OptionSpec* spec = find_spec(specs, name);
    if (spec == nullptr) {
      throw BadOption(name, value, fmt::format("the {} has no such option", model.name));
    }
    const bool size = name == "media" || name == "media-ready";
    checked[name] = size ? find_medium(model, value).name : check_value(*spec, value);
  }
  return checked;
}

std::vector<PageRange> parse_page_ranges(std::string_view text) {
  std::vector<PageRange> ranges;
  std::istringstream list{std::string(text)};
  for (std::string range; std::getline(list, range, ',');) {
    const std::size_t dash = range.find('-');
    const auto first = dash == 0 ? 1 : whole_number(range.substr(0, dash));
    auto last = first;
    if (dash != range.npos)
      last = dash + 1 == range.size() ? INT_MAX : whole_number(range.substr(dash + 1));
    if (!first || !last || *first < 1 || *last < *first) {
      throw BadOption("page-ranges", text, "give pages counted from 1, such as 1-3,7");
    }
    ranges.push_back({*first, *last});
  }
  return ranges;
}

}  // namespace ribbon::print

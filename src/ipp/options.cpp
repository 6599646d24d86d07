#include "ipp/options.h"

#include <algorithm>

#include "print/bad_option.h"
#include "print/media.h"
#include "print/option_specs.h"
#include "print/option_values.h"

namespace ribbon::ipp {
namespace {

/// Attributes that clients send to any printer, with the only values that mean what ours do.
const std::map<std::string_view, std::vector<std::string_view>> fixed_attributes{
    {"job-sheets", {"none", "none,none"}},
    {"media-source", {"auto", "main"}},
    {"number-up", {"1"}},
    {"output-bin", {"auto", "face-up"}},
    {"print-rendering-intent", {"auto", "perceptual"}},
    {"sides", {"one-sided"}},
};

/// The words of `lp -o`, which a CUPS queue without a PPD passes on as they are.
const std::map<std::string_view, std::pair<const char*, const char*>> lp_switches{
    {"fit-to-page", {"print-scaling", "fit"}},
    {"fitplot", {"print-scaling", "fit"}},
    {"landscape", {"orientation-requested", "landscape"}},
};

std::string value_as_text(ipp_attribute_t* attribute, std::string_view name, int index) {
  int second = 0;
  switch (ippGetValueTag(attribute)) {
    case IPP_TAG_ENUM:
      return ippEnumString(std::string(name).c_str(), ippGetInteger(attribute, index));
    case IPP_TAG_INTEGER:
      return std::to_string(ippGetInteger(attribute, index));
    case IPP_TAG_BOOLEAN:
      return ippGetBoolean(attribute, index) != 0 ? "true" : "false";
    case IPP_TAG_RANGE: {
      const int first = ippGetRange(attribute, index, &second);
      return fmt::format("{}-{}", first, second);
    }
    case IPP_TAG_RESOLUTION: {
      ipp_res_t unit = IPP_RES_PER_INCH;
      const int first = ippGetResolution(attribute, index, &second, &unit);
      return fmt::format("{}x{}{}", first, second, unit == IPP_RES_PER_INCH ? "dpi" : "dpcm");
    }
    default: {
      const char* text = ippGetString(attribute, index, nullptr);
      return text != nullptr ? text : "";
    }
  }
}

std::string attribute_as_text(ipp_attribute_t* attribute, std::string_view name) {
  const int count = ippGetCount(attribute);
  std::string text;
  for (int index = 0; index < count; ++index) {
    const std::string value = value_as_text(attribute, name, index);
    if (name == "finishings" && value == "none" && count > 1) continue;
    text += (text.empty() ? "" : ",") + value;
  }
  return text;
}

/// What clients put in `media-col` when their user has made no choice. The queue's default applies.
bool means_any_paper(std::string_view value, const std::vector<OptionSpec>& specs) {
  const std::vector<Choice>& types = print::find_spec(specs, "media-type")->choices;
  const auto is_value = [&](const Choice& type) { return type.keyword == value; };
  return (value == "auto" || value == "stationery" || value == "photographic") &&
         std::none_of(types.begin(), types.end(), is_value);
}

void read_media_col(ipp_t* media, const std::vector<OptionSpec>& specs, Options& options,
                    const OnFixedValue& on_fixed_value) {
  ipp_t* size =
      ippGetCollection(ippFindAttribute(media, "media-size", IPP_TAG_BEGIN_COLLECTION), 0);
  if (const std::string name = ipp_string(media, "media-size-name"); !name.empty()) {
    options["media"] = name;
  } else if (size != nullptr) {
    options["media"] = print::custom_size_name({ipp_integer(size, "x-dimension").value_or(0)},
                                               {ipp_integer(size, "y-dimension").value_or(0)});
  }
  for (const char* name : {"media-type", "media-source"}) {
    auto* member = ippFindAttribute(media, name, IPP_TAG_ZERO);
    if (member != nullptr && !means_any_paper(ipp_keyword(media, name), specs))
      read_option(member, name, specs, options, on_fixed_value);
  }
  std::optional<int> widest;
  for (const char* edge :
       {"media-left-margin", "media-top-margin", "media-right-margin", "media-bottom-margin"}) {
    widest = std::max(widest, ipp_integer(media, edge));
  }
  if (widest && print::find_spec(specs, "borderless") != nullptr) {
    options.emplace("borderless", *widest > 0 ? "false" : "true");
  }
}

void write_resolutions(Attributes& to, const std::string& name,
                       const std::vector<std::string>& values) {
  std::vector<int> across;
  std::vector<int> down;
  for (const std::string& value : values) {
    const std::size_t by = value.find('x');
    across.push_back(std::stoi(value));
    down.push_back(by == value.npos ? across.back() : std::stoi(value.substr(by + 1)));
  }
  ippAddResolutions(to.get(), to.group(), name.c_str(), static_cast<int>(values.size()),
                    IPP_RES_PER_INCH, across.data(), down.data());
}

void write_page_ranges(Attributes& to, const std::string& name, const std::string& value) {
  std::vector<int> firsts;
  std::vector<int> lasts;
  for (const PageRange range : print::parse_page_ranges(value)) {
    firsts.push_back(range.first);
    lasts.push_back(range.last);
  }
  ippAddRanges(to.get(), to.group(), name.c_str(), static_cast<int>(firsts.size()), firsts.data(),
               lasts.data());
}

}  // namespace

bool is_enum_option(std::string_view name) {
  return name == "finishings" || name == "orientation-requested" || name == "print-quality";
}

void write_option(Attributes& to, const std::string& name, const OptionSpec& spec,
                  const std::vector<std::string>& values) {
  if (spec.name == "printer-resolution") return write_resolutions(to, name, values);
  if (spec.name == "page-ranges") return write_page_ranges(to, name, values.front());
  const bool is_enum = is_enum_option(spec.name);
  if (!is_enum && spec.kind != OptionSpec::Kind::integer) {
    return to.strings(name, spec.kind == OptionSpec::Kind::text ? IPP_TAG_TEXT : IPP_TAG_KEYWORD,
                      values);
  }
  std::vector<int> numbers;
  numbers.reserve(values.size());
  for (const std::string& value : values) {
    numbers.push_back(is_enum ? ippEnumValue(spec.name.c_str(), value.c_str()) : std::stoi(value));
  }
  to.integers(name, is_enum ? IPP_TAG_ENUM : IPP_TAG_INTEGER, numbers);
}

void write_fixed_values(Attributes& to) {
  for (const char* name : {"output-bin", "print-rendering-intent", "sides"})
    to.keyword(name, fixed_attributes.at(name).front());
}

void refuse_fixed_value(std::string_view name, std::string_view value, std::string_view only) {
  throw print::BadOption(name, value, fmt::format("use {}", only));
}

bool read_option(ipp_attribute_t* attribute, std::string_view name,
                 const std::vector<OptionSpec>& specs, Options& options,
                 const OnFixedValue& on_fixed_value) {
  if (name == "media-col" || name == "finishings-col") {
    ipp_t* collection = ippGetCollection(attribute, 0);
    if (collection == nullptr)
      throw print::BadOption(name, attribute_as_text(attribute, name), "send a collection");
    if (name == "media-col") read_media_col(collection, specs, options, on_fixed_value);
    if (name == "finishings-col")
      options["finishings"] = ipp_string(collection, "finishing-template", "none");
    return true;
  }
  const std::string value = attribute_as_text(attribute, name);
  if (print::find_spec(specs, name) != nullptr) {
    options[std::string(name)] = value;
  } else if (const auto word = lp_switches.find(name); word != lp_switches.end()) {
    if (value == "true") options.insert(word->second);
  } else if (const auto fixed = fixed_attributes.find(name); fixed != fixed_attributes.end()) {
    const auto& allowed = fixed->second;
    if (std::find(allowed.begin(), allowed.end(), print::lower_case(value)) == allowed.end())
      on_fixed_value(name, value, allowed.front());
  } else {
    return false;
  }
  return true;
}

}  // namespace ribbon::ipp

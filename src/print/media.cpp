#include "print/media.h"

#include <cups/cups.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "print/bad_option.h"
#include "print/option_values.h"

namespace ribbon::print {
namespace {

double in_mm(Length length) { return length.hundredths_mm / 100.0; }

/// What is written on packs of photo paper. To libcups, "C" and "10x15" are sheets in inches.
constexpr std::pair<std::string_view, const char*> photo_size_names[] = {
    {"p", "jpn_hagaki_100x148mm"},  {"postcard", "jpn_hagaki_100x148mm"},
    {"l", "om_dsc-photo_89x119mm"}, {"c", "om_card_54x86mm"},
    {"card", "om_card_54x86mm"},    {"10x15", "na_index-4x6_4x6in"},
    {"13x18", "na_5x7_5x7in"},      {"15x20", "custom_6x8_6x8in"},
};

std::string unabbreviated(const Model& model, std::string_view name) {
  for (const auto& [short_name, meaning] : photo_size_names) {
    if (model.photo && short_name == lower_case(name)) return meaning;
  }
  return std::string(name);
}

const pwg_media_t* look_up_size(const std::string& name) {
  // PWG names are in small letters, and a PPD's start with a capital: "Letter", "A4".
  std::string capitalised = lower_case(name);
  capitalised[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(capitalised[0])));
  for (const std::string& spelling : {name, lower_case(name), capitalised}) {
    for (auto* look_up : {pwgMediaForPWG, pwgMediaForLegacy, pwgMediaForPPD}) {
      if (const pwg_media_t* size = look_up(spelling.c_str())) return size;
    }
  }
  return nullptr;
}

const Medium* nearest_medium(const Model& model, Length width, Length length) {
  // A form's length must be the one asked for, or print creeps off the perforation.
  Length best = model.photo ? millimetres(5) : millimetres(1);
  if (model.photo && width > length) std::swap(width, length);
  const Medium* nearest = nullptr;
  for (const Medium& medium : model.media) {
    const Length distance{std::max(std::abs(medium.width.hundredths_mm - width.hundredths_mm),
                                   std::abs(medium.length.hundredths_mm - length.hundredths_mm))};
    if (distance < best) {
      best = distance;
      nearest = &medium;
    }
  }
  return nearest;
}

std::string sizes_offered(const Model& model) {
  if (const auto& range = model.custom_sizes) {
    return fmt::format("sizes from {:g} x {:g} mm to {:g} x {:g} mm", in_mm(range->min_width),
                       in_mm(range->min_length), in_mm(range->max_width), in_mm(range->max_length));
  }
  std::string names;
  for (const Medium& medium : model.media) names += (names.empty() ? "" : ", ") + medium.name;
  return names;
}

}  // namespace

Medium find_medium(const Model& model, std::string_view name) {
  for (const Medium& medium : model.media) {
    if (medium.name == lower_case(name)) return medium;
  }
  if (const pwg_media_t* size = look_up_size(unabbreviated(model, name))) {
    const Length width{size->width};
    const Length length{size->length};
    if (const Medium* nearest = nearest_medium(model, width, length)) return *nearest;
    const auto& range = model.custom_sizes;
    if (range && width >= range->min_width && width <= range->max_width &&
        length >= range->min_length && length <= range->max_length) {
      return {custom_size_name(width, length),
              fmt::format("{:g} x {:g} mm", in_mm(width), in_mm(length)), width, length,
              model.media.front().margins};
    }
  }
  throw BadOption("media", name, fmt::format("the {} takes {}", model.name, sizes_offered(model)));
}

std::string custom_size_name(Length width, Length length, std::string_view title) {
  const std::string size = fmt::format("{:g}x{:g}mm", in_mm(width), in_mm(length));
  return fmt::format("custom_{}_{}", title.empty() ? size : title, size);
}

}  // namespace ribbon::print

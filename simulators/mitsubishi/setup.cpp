#include "simulators/mitsubishi/setup.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "core/error.h"

namespace ribbon::simulators::d80 {
namespace {

[[noreturn]] void refuse_setting(std::string_view name, std::string_view value,
                                 std::string_view allowed) {
  throw OptionError(
      fmt::format("The simulated CP-D80DW cannot take {}={}: use {}.", name, value, allowed));
}

int whole_number(std::string_view name, std::string_view value, int maximum) {
  int number = -1;
  const char* const last = value.data() + value.size();
  if (std::from_chars(value.data(), last, number).ptr != last || number < 0 || number > maximum) {
    refuse_setting(name, value, fmt::format("a number from 0 to {}", maximum));
  }
  return number;
}

bool truth(std::string_view name, std::string_view value) {
  if (value != "true" && value != "false") refuse_setting(name, value, "true or false");
  return value == "true";
}

RibbonKind ribbon_for(const std::string& media) {
  if (media == "na_5x7_5x7in" || media == "oe_square-photo_5x5in") return ribbon_5x7;
  if (!media.empty() && media != "na_index-4x6_4x6in" && media != "oe_square-photo_6x6in" &&
      media != "na_index-4x6-ext_6x8in") {
    refuse_setting("media", media, "one of its sizes, such as na_5x7_5x7in");
  }
  return ribbon_6x8;
}

bool is_serial_number(std::string_view text) {
  return !text.empty() && text.size() <= 6 &&
         std::all_of(text.begin(), text.end(), [](char c) { return c > ' ' && c <= '~'; });
}

}  // namespace

Setup::Setup(const Settings& settings) : pace(settings), ribbon(ribbon_for(settings.media)) {
  for (const auto& [name, value] : settings.others) {
    if (name == "prints-left") {
      prints_left = whole_number(name, value, ribbon.full_count);
      if (!settings.others.contains("renew")) renew = false;
    } else if (name == "renew") {
      renew = truth(name, value);
    } else if (name == "serial") {
      if (!is_serial_number(value)) refuse_setting(name, value, "one to six ASCII characters");
      serial_number = value;
    } else if (name == "asleep") {
      asleep = truth(name, value);
    } else if (name == "sleep-minutes") {
      sleep_minutes = whole_number(name, value, 60);
    } else if (name == "misfeeds") {
      misfeeds = whole_number(name, value, 1000);
    } else {
      refuse_setting(name, value,
                     "speed, media, prints-left, renew, serial, asleep, sleep-minutes or misfeeds");
    }
  }
}

}  // namespace ribbon::simulators::d80

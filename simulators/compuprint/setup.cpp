#include "simulators/compuprint/setup.h"

#include <cups/cups.h>
#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <sstream>

#include "core/error.h"

namespace ribbon::simulators::compuprint {
namespace {

using Setting = Options::value_type;

template <typename T>
T one_of(const Setting& setting, std::initializer_list<std::pair<const char*, T>> choices) {
  std::string allowed;
  for (const auto& [word, value] : choices) {
    if (setting.second == word) return value;
    allowed += fmt::format("{}{}", allowed.empty() ? "" : ", ", word);
  }
  throw OptionError(fmt::format("The simulator's {} must be one of: {}.", setting.first, allowed));
}

bool on_or_off(const Setting& setting) {
  return one_of<bool>(setting, {{"true", true}, {"false", false}});
}

int count_of(const Setting& setting) {
  constexpr int most = 1 << 20;
  const std::string& text = setting.second;
  int count = -1;
  const char* const end = text.data() + text.size();
  if (std::from_chars(text.data(), end, count).ptr != end || count < 0 || count > most) {
    throw OptionError(fmt::format("The simulator's {} must be from 0 to {}.", setting.first, most));
  }
  return count;
}

int length_of(const Setting& setting) {
  std::istringstream text(setting.second);
  text.imbue(std::locale::classic());
  double number = 0;
  double divisor = 1;
  std::string unit;
  text >> number;
  if (text.peek() == '/') text.ignore() >> divisor;
  std::getline(text, unit);
  const double per_inch = divisor * (unit == "mm" ? 25.4 : 1);
  const double length = per_inch > 0 ? std::round(number / per_inch * down_per_inch) : 0;
  if ((unit != "in" && unit != "mm") || length < down_per_inch || length > longest_form) {
    throw OptionError(fmt::format(
        "The simulator's {} must be from 1 to 22 in, written like 12in, 22/6in or 139.7mm.",
        setting.first));
  }
  return static_cast<int>(length);
}

void apply_setting(Setup& setup, const Setting& setting) {
  const std::string& name = setting.first;
  if (name == "mode") {
    setup.mode = one_of<Mode>(
        setting,
        {{"strict", Mode::strict}, {"lenient", Mode::lenient}, {"pedantic", Mode::pedantic}});
  } else if (name == "form-length") {
    setup.form_length = length_of(setting);
  } else if (name == "media-type") {
    setup.cut_sheets = one_of<bool>(setting, {{"continuous", false}, {"stationery", true}});
  } else if (name == "default-form-length") {
    setup.default_form_length = length_of(setting);
  } else if (name == "default-cpi") {
    setup.default_cpi = one_of<int>(setting, {{"10", 10}, {"12", 12}, {"15", 15}});
  } else if (name == "auto-lf") {
    setup.auto_line_feed = on_or_off(setting);
  } else if (name == "feed-step") {
    setup.feed_step = one_of<int>(setting, {{"360", 1}, {"180", 2}});
  } else if (name == "status-lines") {
    setup.status_lines = on_or_off(setting);
  } else if (name == "buffer") {
    setup.buffer = count_of(setting);
  } else if (name == "baud") {
    setup.baud = count_of(setting);
  } else if (name == "chinese") {
    setup.chinese = on_or_off(setting);
  } else if (name == "top-of-form") {
    setup.keeps_top_of_form = one_of<bool>(setting, {{"kept", true}, {"lost", false}});
  } else if (name == "dots") {
    setup.exact_dots = one_of<bool>(setting, {{"true-size", false}, {"exact", true}});
  } else {
    throw OptionError(fmt::format(
        "The Compuprint simulator has no setting \"{}\": see docs/compuprint.md.", name));
  }
}

void load_medium(Setup& setup, const std::string& name) {
  const pwg_media_t* medium = pwgMediaForPWG(name.c_str());
  const auto fits = [](int size) { return size >= 2540 && size <= 22 * 2540; };
  if (medium == nullptr || !fits(medium->width) || !fits(medium->length)) {
    throw OptionError(fmt::format(
        "The simulator cannot load \"{}\": give the PWG name of a size from 1 to 22 in.", name));
  }
  setup.paper_width = Length{medium->width}.dots(across_per_inch);
  // Whatever its label says, fanfold is made in twelfths of an inch.
  const Length length{medium->length};
  if (!setup.form_length) {
    setup.form_length =
        setup.cut_sheets ? length.dots(down_per_inch) : length.dots(12) * (down_per_inch / 12);
  }
}

}  // namespace

std::optional<Setup> read_setup(std::string_view driver_name, const Settings& settings) {
  for (const auto& [model, columns] : {std::pair{3046, 80}, std::pair{3056, 136}}) {
    for (const auto& [set, emulation] :
         {std::pair{"escpk", Emulation::escpk}, std::pair{"ar", Emulation::ar},
          std::pair{"oki", Emulation::oki}, std::pair{"24-pin", Emulation::epson}}) {
      const std::string name = emulation == Emulation::epson
                                   ? fmt::format("epson_{}-{}", set, columns)
                                   : fmt::format("compuprint_{}-{}", model, set);
      if (driver_name != name) continue;
      Setup setup{.emulation = emulation, .line_width = columns * across_per_inch / 10};
      for (const Setting& setting : settings.others) apply_setting(setup, setting);
      if (!settings.media.empty()) load_medium(setup, settings.media);
      return setup;
    }
  }
  return std::nullopt;
}

}  // namespace ribbon::simulators::compuprint

#include "simulators/mitsubishi/setup.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "core/error.h"

namespace ribbon::simulators::d70_family {
namespace {

[[noreturn]] void refuse_setting(std::string_view name, std::string_view value,
                                 std::string_view allowed) {
  throw OptionError(
      fmt::format("The simulated printer cannot take {}={}: use {}.", name, value, allowed));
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

/// The ribbon of exactly that size, or else the first that prints it.
Setup::Load load_for(const Machine& machine, std::string_view name, std::string_view media) {
  const std::size_t start = media.rfind('_') + 1;
  const std::string_view size =
      media.ends_with("in") ? media.substr(start, media.size() - start - 2) : media;
  for (const RibbonKind& ribbon : machine.ribbons) {
    if (media.empty() || (ribbon.size() == ribbon_size::r4x6 && size == "4x6") ||
        (ribbon.size() == ribbon_size::r3_5x5 && size == "3.5x5")) {
      return {ribbon, ribbon.full_count};
    }
  }
  for (const RibbonKind& ribbon : machine.ribbons) {
    for (const Layout& layout : machine.layouts) {
      if (layout.name == size && layout.prints_on(ribbon)) return {ribbon, ribbon.full_count};
    }
  }
  refuse_setting(name, media, "one of its sizes, such as na_5x7_5x7in");
}

bool is_serial_number(std::string_view text) {
  return !text.empty() && text.size() <= 6 &&
         std::all_of(text.begin(), text.end(), [](char c) { return c > ' ' && c <= '~'; });
}

}  // namespace

Setup::Setup(const Machine& model, const Settings& settings)
    : machine(model), pace(settings), loads(model.decks, load_for(model, "media", settings.media)) {
  const bool has_hg_media = machine.speeds.front().hg_tones != nullptr;
  for (const auto& [name, value] : settings.others) {
    if (name == "upper-media" && machine.decks == 2) {
      loads.back() = load_for(machine, name, value);
    } else if (name == "s-variant" && machine.has_s_variant) {
      s_variant = truth(name, value);
    } else if (name == "hg-media" && has_hg_media) {
      hg_media = truth(name, value);
    } else if (name == "draw") {
      draw = truth(name, value);
    } else if (name == "prints-left") {
      loads.front().prints_left = whole_number(name, value, loads.front().ribbon.full_count);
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
                     fmt::format("speed, media, {}{}{}prints-left, renew, serial, asleep, "
                                 "sleep-minutes, misfeeds or draw",
                                 machine.decks == 2 ? "upper-media, " : "",
                                 machine.has_s_variant ? "s-variant, " : "",
                                 has_hg_media ? "hg-media, " : ""));
    }
  }
}

}  // namespace ribbon::simulators::d70_family

#include "simulators/mitsubishi/setup.h"

#include <fmt/format.h>

#include "simulators/common/setting.h"

namespace ribbon::simulators::d70_family {
namespace {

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
  Setting{name, media}.refuse("one of its sizes, such as na_5x7_5x7in");
}

}  // namespace

Setup::Setup(const Machine& model, const Settings& settings)
    : machine(model), pace(settings), loads(model.decks, load_for(model, "media", settings.media)) {
  const bool has_hg_media = machine.speeds.front().hg_tones != nullptr;
  for (const auto& [name, value] : settings.others) {
    const Setting setting{name, value};
    if (name == "upper-media" && machine.decks == 2) {
      loads.back() = load_for(machine, name, value);
    } else if (name == "s-variant" && machine.has_s_variant) {
      s_variant = setting.truth();
    } else if (name == "hg-media" && has_hg_media) {
      hg_media = setting.truth();
    } else if (name == "draw") {
      draw = setting.truth();
    } else if (name == "prints-left") {
      loads.front().prints_left = setting.number(loads.front().ribbon.full_count);
      if (!settings.others.contains("renew")) renew = false;
    } else if (name == "renew") {
      renew = setting.truth();
    } else if (name == "serial") {
      serial_number = setting.word(6);
    } else if (name == "asleep") {
      asleep = setting.truth();
    } else if (name == "sleep-minutes") {
      sleep_minutes = setting.number(60);
    } else if (name == "misfeeds") {
      misfeeds = setting.number(1000);
    } else {
      setting.refuse(fmt::format(
          "speed, media, {}{}{}prints-left, renew, serial, asleep, "
          "sleep-minutes, misfeeds or draw",
          machine.decks == 2 ? "upper-media, " : "", machine.has_s_variant ? "s-variant, " : "",
          has_hg_media ? "hg-media, " : ""));
    }
  }
}

}  // namespace ribbon::simulators::d70_family

#include "simulators/dnp/setup.h"

#include <fmt/format.h>

#include <algorithm>

#include "simulators/common/setting.h"

namespace ribbon::simulators::dnp {
namespace {

/// The roll of exactly that size, or else the first that prints it.
Roll roll_for(const Machine& machine, std::string_view media) {
  if (media.empty()) return machine.rolls.front();
  std::string_view size = media.substr(media.rfind('_') + 1);
  if (size.ends_with("in") || size.ends_with("mm")) size.remove_suffix(2);
  for (const Roll& roll : machine.rolls) {
    if (roll.name == size) return roll;
  }
  for (const Roll& roll : machine.rolls) {
    for (const Layout& layout : machine.layouts()) {
      if (!size.empty() && layout.name == size && layout.prints_on(roll.code)) return roll;
    }
  }
  Setting{"media", media}.refuse("the size of one of its ribbons, such as na_index-4x6_4x6in");
}

int version_in(const Setting& setting) {
  const std::string_view text = setting.value;
  const auto digit = [&](std::size_t at) { return text[at] >= '0' && text[at] <= '9'; };
  if (text.size() != 4 || text[1] != '.' || !digit(0) || !digit(2) || !digit(3)) {
    setting.refuse("a version such as 1.30");
  }
  return (text[0] - '0') * 100 + (text[2] - '0') * 10 + (text[3] - '0');
}

}  // namespace

Setup::Setup(Machine model, const Settings& settings)
    : machine(std::move(model)),
      pace(settings),
      roll(roll_for(machine, settings.media)),
      prints_left(roll.panels) {
  for (const auto& [name, value] : settings.others) {
    const Setting setting{name, value};
    if (name == "firmware") {
      machine.firmware = version_in(setting);
    } else if (name == "a-variant") {
      machine.a_variant = setting.truth();
    } else if (name == "prints-left") {
      prints_left = setting.number(roll.panels);
      renew = false;
    } else if (name == "serial") {
      serial_number = setting.word(16);
    } else if (name == "draw") {
      draw = setting.truth();
    } else if (name == "asleep") {
      asleep = setting.truth() && machine.sleeps();
    } else if (name == "sticker") {
      sticker = setting.truth();
    } else if (name == "old-media") {
      old_media = setting.truth();
    } else if (name == "ignored-jobs") {
      ignored_jobs = setting.number(1000);
    } else if (name == "after-error") {
      after_error = static_cast<AfterError>(setting.choice({"resume", "drop-one", "drop-all"}));
    } else if (name == "counter-steps") {
      counter_steps = setting.choice({"start", "end"}) == 0 ? Moment::start : Moment::end;
    } else if (name == "counts") {
      counts = static_cast<Counts>(setting.choice({"prints", "panels", "area"}));
    } else if (name == "buffer-frees") {
      buffer_frees = static_cast<Moment>(setting.choice({"start", "middle", "end"}));
    } else if (name == "replies") {
      replies = static_cast<Replies>(setting.choice({"apart", "joined", "padded"}));
    } else if (name == "partial-job") {
      keeps_partial_job = setting.choice({"drop", "keep"}) == 1;
    } else if (name == "cancel") {
      obeys_cancel = setting.choice({"obey", "ignore"}) == 0;
    } else {
      setting.refuse(
          "speed, media, firmware, a-variant, prints-left, serial, draw, asleep, sticker, "
          "old-media, ignored-jobs, after-error, counter-steps, counts, buffer-frees, replies, "
          "partial-job or cancel");
    }
  }
}

}  // namespace ribbon::simulators::dnp

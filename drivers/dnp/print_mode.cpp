#include "drivers/dnp/print_mode.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.h"

namespace ribbon::dnp {
namespace {

const Format& format_of(const ModelRow& model, const Medium& medium) {
  if (medium.strip && model.strip_format() != nullptr) return *model.strip_format();
  for (const Format* format : model.formats()) {
    if (format->pwg_name == medium.name) return *format;
  }
  throw OptionError(fmt::format("The {} {} has no media {}: choose another size.", model.make,
                                model.name, medium.name));
}

int speed_code(const PrintMode& mode, const Ticket& ticket) {
  if (!mode.model->has_speeds()) return 0;
  const std::string& speed = ticket.keyword(speed_option);
  if (mode.model->engine == Engine::qw410) return speed == "slow" ? 30 : 0;
  if (mode.row_scale == 1) return 0;
  if (speed == "high-density") return 30;
  return speed == "slow" ? 20 : 10;
}

}  // namespace

PrintMode print_mode(const ModelRow& model, const Ticket& ticket) {
  PrintMode mode{&model, &format_of(model, ticket.medium)};
  for (const FinishRow& row : finish_rows) {
    if (row.media_type == ticket.media_type) mode.finish = row.finish;
  }
  const bool fine =
      ticket.resolution ? ticket.resolution->y > dpi : ticket.quality == Quality::high;
  mode.row_scale = fine && model.has_600_dpi() ? 2 : 1;
  mode.speed = speed_code(mode, ticket);
  mode.decurl = model.engine != Engine::qw410 || ticket.keyword(decurl_option) == "true";
  mode.strips = ticket.trim || ticket.medium.strip;
  if (mode.strips && mode.format != model.strip_format()) {
    throw OptionError(
        fmt::format("finishings=trim cuts only a 4x6 into strips, not a {}: choose 4x6 media or "
                    "finishings=none.",
                    mode.format->name()));
  }
  return mode;
}

const Pairing* PrintMode::pairing_on(MediaCode ribbon, Version firmware) const {
  if (!format->pairing) return nullptr;
  const Pairing& pairing = strips ? strip_pairing() : *format->pairing;
  const bool fits = std::count(pairing.ribbons.begin(), pairing.ribbons.end(), ribbon) > 0;
  return fits && firmware >= model->version_for(pairing.code) ? &pairing : nullptr;
}

void PrintMode::check_firmware(Version firmware) const {
  const auto require = [&](Version needed, std::string_view what) {
    if (firmware >= needed) return;
    throw OptionError(
        fmt::format("{} needs firmware {}.{:02}, and the printer has {}.{:02}: update it with its "
                    "maker's tool, or cancel the job.",
                    what, needed / 100, needed % 100, firmware / 100, firmware % 100));
  };
  require(model->version_for(*format), "The size " + format->name());
  if (strips) require(model->version_for_strips(), "Cutting strips");
  for (const FinishRow& row : finish_rows) {
    if (row.finish == finish) require(model->version_for(finish), row.label);
  }
}

}  // namespace ribbon::dnp

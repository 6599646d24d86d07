#include "drivers/mitsubishi/print_mode.h"

#include <fmt/format.h>

#include "core/error.h"
#include "drivers/mitsubishi/vendor_files.h"

namespace ribbon::mitsubishi {

PrintMode print_mode(const ModelRow& model, const Ticket& ticket) {
  PrintMode mode{&model, &model.format_of(ticket.medium)};
  mode.matte = ticket.media_type == matte_media_type;
  mode.speed =
      (mode.matte ? model.matte_speeds : model.gloss_speeds).at(static_cast<int>(ticket.quality));
  mode.strips = ticket.trim || ticket.medium.strip;
  mode.sharpening = ticket.integer(sharpening_option);
  if (!ticket.state_directory.empty()) mode.vendor_folder = ticket.state_directory / "mitsubishi";
  if (mode.strips && !mode.format->makes_strips()) {
    throw OptionError(
        fmt::format("finishings=trim cuts only a 4x6 into strips, not a {}: choose 4x6 media or "
                    "finishings=none.",
                    mode.format->name()));
  }
  return mode;
}

Tables load_tables(const PrintMode& mode, bool hg_media) {
  const ModelRow& model = *mode.model;
  const SpeedRow& speed = model.speed_row(mode.speed, hg_media);
  Tables tables{speed.built_in};
  if (mode.vendor_folder.empty()) return tables;
  tables.heat = load_heat_table(mode.vendor_folder / speed.vendor_file);
  if (!model.color_table_file.empty()) {
    tables.color = load_color_table(mode.vendor_folder / model.color_table_file);
  }
  if (mode.matte) tables.matte = load_matte_pattern(mode.vendor_folder / model.matte_file);
  return tables;
}

}  // namespace ribbon::mitsubishi

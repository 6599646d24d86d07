#include "drivers/mitsubishi/recipe.h"

#include <fmt/core.h>

#include "core/error.h"
#include "drivers/mitsubishi/vendor_files.h"

namespace ribbon::mitsubishi {
namespace {

Speed speed_for(Quality quality, bool matte) {
  if (quality == Quality::high) return Speed::ultra_fine;
  // The printer rejects matte at Fine.
  return quality == Quality::draft && !matte ? Speed::fine : Speed::super_fine;
}

}  // namespace

Recipe recipe_for(const Ticket& ticket) {
  Recipe recipe{format_of(ticket.medium)};
  recipe.matte = ticket.media_type == matte_media_type;
  recipe.speed = speed_for(ticket.quality, recipe.matte);
  recipe.strips = ticket.trim;
  recipe.sharpening = ticket.integer(sharpening_option);
  if (recipe.strips && !recipe.format.half_panel()) {
    throw OptionError(
        fmt::format("finishings=trim cuts only a 4x6 into strips, not a {}: choose 4x6 media or "
                    "finishings=none.",
                    recipe.format.name()));
  }

  if (!ticket.state_directory.empty()) {
    const std::filesystem::path folder = ticket.state_directory / "mitsubishi";
    recipe.heat_table = load_heat_table(folder, recipe.speed);
    recipe.color_table = load_color_table(folder);
    if (recipe.matte) recipe.matte_pattern = load_matte_pattern(folder);
  }
  return recipe;
}

}  // namespace ribbon::mitsubishi

#pragma once

#include <memory>

#include "core/ticket.h"
#include "drivers/mitsubishi/format.h"
#include "drivers/mitsubishi/vendor_tables.h"

namespace ribbon::mitsubishi {

inline constexpr const char* glossy_media_type = "photographic-glossy";
inline constexpr const char* matte_media_type = "photographic-matte";
inline constexpr const char* sharpening_option = "vendor-sharpening";

/// A ticket in the printer's terms.
struct Recipe {
  Format format;
  Speed speed = Speed::super_fine;
  bool matte = false;
  bool strips = false;
  int sharpening = 0;  ///< 0 for none, or one more than the number of a set in the heat table.

  /// Each is null unless the owner has supplied its file.
  std::shared_ptr<const HeatTable> heat_table;
  std::shared_ptr<const ColorTable> color_table;
  std::shared_ptr<const MattePattern> matte_pattern;

  /// How many of `remaining` sheets go on the next panel. An odd `prints_left` means that half a
  /// panel is waiting, which only a single sheet can use.
  [[nodiscard]] int sheets_on_panel(int remaining, int prints_left = 0) const {
    return format.half_panel() && !strips && remaining >= 2 && prints_left % 2 == 0 ? 2 : 1;
  }
};

/// Throws OptionError for what cannot be printed, and for a bad vendor file that the job would use.
Recipe recipe_for(const Ticket& ticket);

}  // namespace ribbon::mitsubishi

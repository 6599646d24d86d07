#pragma once

#include <memory>

#include "core/ticket.h"
#include "drivers/mitsubishi/models.h"

namespace ribbon::mitsubishi {

inline constexpr const char* sharpening_option = "vendor-sharpening";

/// A ticket in the printer's terms. Two sheets can share a panel only if theirs are equal.
struct PrintMode {
  const ModelRow* model = nullptr;
  const Format* format = nullptr;
  Speed speed = Speed::super_fine;
  bool matte = false;
  bool strips = false;
  int sharpening = 0;  ///< 0 for none, or one more than the number of a set in the heat table.
  std::filesystem::path vendor_folder;  ///< May be empty.

  [[nodiscard]] bool can_pair() const { return format->pairing && !strips; }
  /// The ribbon is not to be wound back afterwards for the panel's other half.
  [[nodiscard]] bool inhibits_rewind() const {
    return model->takes_rewind_inhibit && (speed == Speed::fine || matte);
  }

  friend bool operator==(const PrintMode&, const PrintMode&) = default;
};

/// Throws OptionError for what cannot be printed.
PrintMode print_mode(const ModelRow& model, const Ticket& ticket);

/// What the energies are worked out from. Each table is null unless the owner has supplied it.
struct Tables {
  const HeadFigures* built_in = nullptr;
  std::shared_ptr<const HeatTable> heat;
  std::shared_ptr<const ColorTable> color;
  std::shared_ptr<const MattePattern> matte;

  friend bool operator==(const Tables&, const Tables&) = default;
};

/// Throws OptionError for a bad vendor file that the mode would use.
Tables load_tables(const PrintMode& mode, bool hg_media);

}  // namespace ribbon::mitsubishi

#pragma once

#include <string_view>

#include "core/units.h"

namespace ribbon::simulators::selphy {

/// A status family. `stream` is the CP820 and later, which take a job in one piece.
enum class Kind { cp, cp10, es1, es2, es3, es40, cp790, stream };

enum class Stock { p, l, c, w };

struct Machine {
  std::string_view name;  ///< The end of the driver's name.
  Kind kind;
  std::string_view stocks;  ///< The letters of those that it takes, the usual one first.
  bool sets_last_status_byte = false;
  bool takes_zero_footer = false;
  bool lingers = false;  ///< It shows the overcoat for long after the sheet has had it.

  [[nodiscard]] bool waits_for_footer() const {
    return kind == Kind::es3 || kind == Kind::es40 || kind == Kind::cp790;
  }
  [[nodiscard]] bool has_cassette() const { return name.starts_with("es"); }
  [[nodiscard]] bool takes(Stock stock) const;
  /// Columns and rows, as the data runs.
  [[nodiscard]] PixelSize raster(Stock stock) const;
  /// The stock of a PWG name, or the usual one for "". Throws OptionError if it takes no such
  /// thing.
  [[nodiscard]] Stock stock_named(std::string_view media) const;
};

/// Null for a driver of another family.
const Machine* find_machine(std::string_view driver_name);

}  // namespace ribbon::simulators::selphy

#pragma once

#include <string>

#include "core/units.h"

namespace ribbon {

struct Margins {
  Length left, top, right, bottom;
};

/// A paper size.
struct Medium {
  std::string name;   ///< The PWG name: "jpn_hagaki_100x148mm".
  std::string label;  ///< For a person: "Postcard (100 x 148 mm)".
  Length width;
  Length length;
  Margins margins;  ///< Of a bordered print.
  /// One of the strips into which the printer cuts a sheet. The driver's canvas is the whole
  /// sheet's.
  bool strip = false;
  /// If not 0, trimming cuts the sheet across into so many strips, and not lengthways into two.
  int stacked_strips = 0;
};

}  // namespace ribbon

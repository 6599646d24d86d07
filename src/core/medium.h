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
  /// Half of a sheet that the printer cuts lengthways. The driver's canvas is the whole sheet's.
  bool strip = false;
};

}  // namespace ribbon

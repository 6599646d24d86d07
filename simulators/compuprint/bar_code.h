#pragma once

#include <string>

#include "simulators/compuprint/paper.h"

namespace ribbon::simulators::compuprint {

struct BarCode {
  struct Bar {
    int x, width, top, bottom;
  };
  std::vector<Bar> bars;
  int width = 0;
  int height = 0;
  std::string caption;  ///< Empty if none was asked for.
};

/// From the parameters and data of ESC ( B. Nothing if any is out of range.
std::optional<BarCode> bar_code_of(ByteView parameters);

}  // namespace ribbon::simulators::compuprint

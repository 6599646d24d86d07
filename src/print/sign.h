#pragma once

#include <string>
#include <vector>

#include "core/page.h"

namespace ribbon::print {

/// A QR code with a line of text above it and one below.
struct SignCode {
  std::string label;
  std::string content;
  std::string text;
};

struct Sign {
  std::string heading;
  std::vector<SignCode> codes;  ///< One or two.
};

/// The sign in gray, as large as the canvas's paper, and within its safe area. Throws Error if the
/// paper is too small for codes that scan.
[[nodiscard]] Image draw_sign(const Sign& sign, const Canvas& canvas);

}  // namespace ribbon::print

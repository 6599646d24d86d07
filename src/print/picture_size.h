#pragma once

#include <string_view>

#include "core/ticket.h"

namespace ribbon::print {

/// "35x45mm", "3.5x4.5cm" or "2x2in": the width, and then the height. Nothing for "" and "none".
/// Throws BadOption.
[[nodiscard]] std::optional<PictureSize> parse_picture_size(std::string_view text);

}  // namespace ribbon::print

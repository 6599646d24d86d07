#pragma once

#include <string_view>

#include "core/model.h"

namespace ribbon::print {

/// The model's medium for a PWG name, or for a familiar one such as "A4" or "4x6". A photo printer
/// takes a size within 5 mm of its own, so 4x6 in prints on a postcard. Throws OptionError.
Medium find_medium(const Model& model, std::string_view name);

/// A PWG name for any size: "custom_TITLE_100x200mm". The title is the size again, unless given.
std::string custom_size_name(Length width, Length length, std::string_view title = {});

}  // namespace ribbon::print

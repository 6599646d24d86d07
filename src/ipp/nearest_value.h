#pragma once

#include <optional>

#include "core/option.h"

namespace ribbon::ipp {

/// The value on offer that is nearest to one that is not. Nothing where no value is nearer than
/// another.
std::optional<std::string> nearest_value(const OptionSpec& spec, std::string_view value);

}  // namespace ribbon::ipp

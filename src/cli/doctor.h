#pragma once

#include "cli/arguments.h"

namespace ribbon::cli {

/// Says what is attached and what stands in the way of printing. Throws Error if anything does.
void doctor(const Arguments& arguments);

}  // namespace ribbon::cli

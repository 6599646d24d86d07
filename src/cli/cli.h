#pragma once

#include "cli/arguments.h"

namespace ribbon::cli {

/// Carries out a command line, and returns the exit status. Throws Error with one line for the
/// user.
int run(Arguments arguments);

}  // namespace ribbon::cli

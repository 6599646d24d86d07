#pragma once

#include "drivers/mitsubishi/energy.h"
#include "drivers/mitsubishi/vendor_tables.h"

namespace ribbon::mitsubishi {

/// The overcoat energies that roughen a print: from `pattern`, or a built-in grain if it is null.
void matte_energies(const MattePattern* pattern, int columns, int rows, const EnergySink& sink);

}  // namespace ribbon::mitsubishi

#pragma once

#include "drivers/mitsubishi/energy.h"
#include "drivers/mitsubishi/vendor_tables.h"

namespace ribbon::mitsubishi {

/// The three energies seen in the output of the vendor's driver, which come in the shares
/// 42 : 2 : 20.
struct MatteLevels {
  std::uint16_t high;
  std::uint16_t middle;
  std::uint16_t low;
};

/// The overcoat energies that roughen a print: from `pattern`, or a random `grain` if it is null.
void matte_energies(const MattePattern* pattern, const MatteLevels& grain, int columns, int rows,
                    const EnergySink& sink);

}  // namespace ribbon::mitsubishi

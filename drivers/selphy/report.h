#pragma once

#include "drivers/selphy/reading.h"

namespace ribbon::selphy {

/// Why a sheet of `wanted` cannot start, as far as the reading shows.
std::optional<Trouble> obstacle(const Reading& reading, Paper wanted);

/// The reading as IPP shows it, blocked by `trouble` if there is one.
Status to_status(const Reading& reading, const std::optional<Trouble>& trouble);

}  // namespace ribbon::selphy

#pragma once

#include "drivers/selphy/reading.h"

namespace ribbon::selphy {

/// The printer wants other media, so a job of another size may fare better.
bool is_about_size(const Trouble& trouble);
Trouble naming_the_size(Trouble trouble, Paper wanted);

/// Why no sheet at all can start, as far as the reading shows.
std::optional<Trouble> blocking_trouble(const Reading& reading);
/// Why a sheet of `wanted` cannot start, as far as the reading shows.
std::optional<Trouble> obstacle(const Reading& reading, Paper wanted);

/// The reading as IPP shows it, blocked by `trouble` if there is one.
Status to_status(const Reading& reading, const std::optional<Trouble>& trouble);

}  // namespace ribbon::selphy

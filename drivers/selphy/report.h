#pragma once

#include "drivers/selphy/reading.h"

namespace ribbon::selphy {

/// The printer wants other media, so a job of another size may fare better.
bool is_about_size(const Fault& fault);
Fault naming_the_size(Fault fault, Paper wanted);

/// Why no sheet at all can start, as far as the reading shows.
std::optional<Fault> blocking_fault(const Reading& reading);
/// Why a sheet of `wanted` cannot start, as far as the reading shows.
std::optional<Fault> fault_for_paper(const Reading& reading, Paper wanted);

/// The reading as IPP shows it, blocked by `fault` if there is one.
Status to_status(const Reading& reading, const std::optional<Fault>& fault);

}  // namespace ribbon::selphy

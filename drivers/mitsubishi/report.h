#pragma once

#include "drivers/mitsubishi/faults.h"
#include "drivers/mitsubishi/messages.h"

namespace ribbon::mitsubishi {

/// The printer's status as a user sees it.
Status describe(const PrinterStatus& printer);

/// Why the loaded ribbon cannot print `format`, if it cannot.
std::optional<Fault> ribbon_obstacle(const PrinterStatus& printer, const Format& format);

/// Makes `fault` what the printer waits for.
void block(Status& status, Fault fault);

}  // namespace ribbon::mitsubishi

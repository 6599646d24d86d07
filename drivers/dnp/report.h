#pragma once

#include "drivers/dnp/monitor.h"
#include "drivers/dnp/print_mode.h"

namespace ribbon::dnp {

/// The printer's state as a user sees it.
Status describe(const ModelRow& model, const PrinterState& printer);

/// Why the loaded media cannot take such a print, if it cannot.
std::optional<Fault> media_fault(const Media& media, const Format& format);

}  // namespace ribbon::dnp

#pragma once

#include "drivers/mitsubishi/faults.h"
#include "drivers/mitsubishi/messages.h"

namespace ribbon::mitsubishi {

/// The printer's status as a user sees it. One with two decks is blocked only when both are.
Status describe(const ModelRow& model, const PrinterStatus& printer);
/// The same for a job that depends on one deck.
Status describe(const ModelRow& model, const PrinterStatus& printer, int deck);

/// For a printer to which nothing may be sent just now.
Status quiet_status();

}  // namespace ribbon::mitsubishi

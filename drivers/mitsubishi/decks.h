#pragma once

#include "drivers/mitsubishi/faults.h"
#include "drivers/mitsubishi/messages.h"

namespace ribbon::mitsubishi {

/// What keeps a deck from printing anything until a person acts.
std::optional<Fault> deck_fault(const Deck& deck);
/// Why the deck's ribbon cannot print in `mode`, if it cannot. One that is unknown may be tried.
std::optional<Fault> ribbon_fault(const Deck& deck, const PrintMode& mode);

/// The deck that is best placed to print, though even that one may be unable to. `shunned` is
/// chosen only where no other is as ready.
int choose_deck(const PrinterStatus& printer, const PrintMode& mode, int shunned = -1);

/// Whether the deck's next panel should carry two sheets, where there are two.
bool wants_pair(const Deck& deck, const PrintMode& mode);
/// What a panel with that many sheets takes off the deck's count.
int ribbon_cost(const Deck& deck, const PrintMode& mode, int sheets);

}  // namespace ribbon::mitsubishi

#pragma once

#include "drivers/dnp/session.h"

namespace ribbon::dnp {

/// Conversation::print(). It keeps the printer's buffers full with the sheets of the jobs that
/// follow, so it may return while the printer has some of theirs.
void print_feed(const Link& link, SheetFeed& feed, Session& session);

}  // namespace ribbon::dnp

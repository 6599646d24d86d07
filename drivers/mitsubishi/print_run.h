#pragma once

#include "drivers/mitsubishi/printer_record.h"

namespace ribbon::mitsubishi {

/// Does the work of Conversation::print.
void print_feed(const Link& link, SheetFeed& feed, PrinterRecord& record);

}  // namespace ribbon::mitsubishi

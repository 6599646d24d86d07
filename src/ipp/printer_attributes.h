#pragma once

#include "ipp/request.h"

namespace ribbon::ipp {

void add_printer_state(Attributes& to, const queue::Snapshot& queue);

/// A queue's name, address and state, for a list of printers.
Attributes printer_summary(const Request& request, const queue::Queue& queue);

/// Puts the truth about the request's queue in place of what PAPPL has answered. Work-around, for
/// PAPPL 1.3 and 1.4: they can only append to what they generate, have one pair of margins for all
/// sizes, and have no way to give a state message.
void amend_printer_attributes(const Request& request, ipp_t* response);
/// Likewise for Get-System-Attributes.
void amend_system_attributes(const Request& request, ipp_t* response);

}  // namespace ribbon::ipp

#pragma once

#include "ipp/message.h"
#include "queue/settings.h"

// printer-contact-col, and the queue settings contact-name, contact-email and contact-telephone.

namespace ribbon::ipp {

void add_contact(Attributes& to, const queue::Settings& settings);
/// Sets all three. With null they are cleared. Throws BadOption.
void read_contact(ipp_t* collection, Options& settings);

}  // namespace ribbon::ipp

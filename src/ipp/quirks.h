#pragma once

#include "ipp/request.h"

namespace ribbon::ipp {

/// Changes a printer's attributes for a client that would act wrongly on the plain truth.
void apply_client_quirks(const Request& request, ipp_t* response);

}  // namespace ribbon::ipp

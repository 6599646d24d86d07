#pragma once

#include "ipp/request.h"

// For clients that would act wrongly on the plain truth, or that say what their user did not
// choose.

namespace ribbon::ipp {

/// Changes a request before it is carried out.
void apply_request_quirks(const Request& request);
/// Changes a reply, be it a refusal.
void apply_client_quirks(const Request& request, ipp_t* response);

}  // namespace ribbon::ipp

#pragma once

#include "ipp/request.h"

namespace ribbon::ipp {

/// True if the request is permitted, and PAPPL is to answer it. amend() then follows.
bool is_left_to_pappl(const Request& request);
void amend(const Request& request, ipp_t* response);

/// Carries any other request out, or refuses it. False if the connection cannot be used again.
bool answer(Request& request, ipp_t* response);

}  // namespace ribbon::ipp

#pragma once

#include <cups/ipp.h>

#include "http/request.h"

// What is done to an IPP reply that PAPPL has made itself.

namespace ribbon::pappl {

/// The Host that PAPPL is given, whatever the client sent.
inline constexpr const char* stand_in_host = "localhost";

/// The reply shares strings and collections with PAPPL's printer, and even sending it writes to
/// them. This gives it copies, so that a slow client needs no lock. Throws Error.
void detach_reply(ipp_t* response);

/// Points the URIs that PAPPL has built on the stand-in at the name that the client used.
void readdress_reply(ipp_t* response, const http::Request& request);

}  // namespace ribbon::pappl

#pragma once

#include <cups/http.h>

#include <string_view>

#include "core/bytes.h"

namespace ribbon::http {

/// The bytes of the body that are still to come, or 0 if the client has not said.
std::uint64_t declared_size(http_t* http);

/// Hands the rest of the request's body to `sink`, piece by piece. `compression` is none, gzip or
/// deflate. Throws DocumentError if the body is cut short or will not inflate.
void receive_body(http_t* http, const ByteSink& sink, std::string_view compression = "none");

/// Fills `into` from the body. False if that ends first.
bool read_exactly(http_t* http, std::span<std::uint8_t> into);

/// True if there is more of the body to read.
bool has_body(http_t* http);

/// Throws away the rest of a refused body, so that the client gets to read the refusal. Gives up
/// after a few seconds and returns false: the connection must then be closed.
bool discard_body(http_t* http);

}  // namespace ribbon::http

#pragma once

#include <cups/http.h>

#include "queue/storage/spool.h"

namespace ribbon::http {

/// Spools the rest of the request's body. `compression` is none, gzip or deflate. Throws Refusal
/// past a limit, and DocumentError if the body is cut short or will not inflate.
std::unique_ptr<queue::SpoolFile> receive_body(http_t* http, queue::Spool& spool,
                                               std::string_view compression = "none");

/// True if there is more of the body to read.
bool has_body(http_t* http);

/// Throws away the rest of a refused body, so that the client gets to read the refusal. Gives up
/// after a few seconds and returns false: the connection must then be closed.
bool discard_body(http_t* http);

}  // namespace ribbon::http

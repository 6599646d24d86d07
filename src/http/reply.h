#pragma once

#include <cups/http.h>

#include <functional>
#include <string>
#include <vector>

#include "core/bytes.h"

namespace ribbon::http {

struct Reply {
  std::string type;
  std::string body;  ///< Never empty: libcups takes a length of 0 to mean chunks.
  int status = 200;
  std::vector<std::string> headers;  ///< "Name: value"
  /// In place of `body`: it hands the body over piece by piece. If it throws, send_reply() does
  /// too, and the client sees that the body is cut short.
  std::function<void(const ByteSink&)> stream;
};

/// False if the client has gone. Work-around, for PAPPL 1.3 and 1.4: papplClientRespond() can send
/// no header of ours.
bool send_reply(http_t* http, const Reply& reply);

}  // namespace ribbon::http

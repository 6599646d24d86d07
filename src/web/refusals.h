#pragma once

#include "web/request.h"

namespace ribbon::web {

/// What a client is told of a failure.
struct Explanation {
  int status = 500;
  /// `error` is a sentence in English. The pages translate by `code`, where there is one.
  Json fields;
};

Explanation explain(const Request& request, const std::exception& failure);

}  // namespace ribbon::web

#pragma once

#include <string>

#include "core/error.h"
#include "core/option.h"

namespace ribbon::web {

/// A refusal of the site's own. One that a guest can meet has a code, a literal, by which the
/// catalogues know it. `details` become further fields of the reply.
class WebError : public Error {
 public:
  WebError(int status, const std::string& message, const char* code = "", Options details = {})
      : Error(message), status_(status), code_(code), details_(std::move(details)) {}
  [[nodiscard]] int status() const { return status_; }
  [[nodiscard]] const char* code() const { return code_; }
  [[nodiscard]] const Options& details() const { return details_; }

 private:
  int status_;
  const char* code_;
  Options details_;
};

}  // namespace ribbon::web

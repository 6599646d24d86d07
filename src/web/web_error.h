#pragma once

#include <string>

#include "core/error.h"

namespace ribbon::web {

/// A refusal of the site's own. One that a guest can meet has a code, a literal, by which the
/// catalogues know it.
class WebError : public Error {
 public:
  WebError(int status, const std::string& message, const char* code = "")
      : Error(message), status_(status), code_(code) {}
  [[nodiscard]] int status() const { return status_; }
  [[nodiscard]] const char* code() const { return code_; }

 private:
  int status_;
  const char* code_;
};

}  // namespace ribbon::web

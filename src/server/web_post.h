#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "core/descriptor.h"

namespace ribbon::server {

/// One JSON POST, given ten seconds. It is made by the curl program, so that it can be broken off
/// even while DNS is silent, and an idle server carries no HTTP client. Throws Error if it fails.
class WebPost {
 public:
  WebPost(const std::string& url, const std::string& json, const std::vector<std::string>& headers);
  WebPost(const WebPost&) = delete;
  WebPost& operator=(const WebPost&) = delete;
  ~WebPost();

  /// It does not wait.
  [[nodiscard]] bool is_done();

 private:
  Descriptor output_;
  pid_t pid_ = -1;
};

}  // namespace ribbon::server

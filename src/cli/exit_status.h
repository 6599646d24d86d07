#pragma once

#include <functional>

namespace ribbon::cli {

/// What `command` returns. If it throws, that is told in one line, and the status is 1.
int exit_status_of(const std::function<int()>& command);

}  // namespace ribbon::cli

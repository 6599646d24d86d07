#include "cli/exit_status.h"

#include <fmt/format.h>

#include "core/plain_text.h"

namespace ribbon::cli {

int exit_status_of(const std::function<int()>& command) {
  try {
    return command();
  } catch (const std::exception& failure) {
    fmt::print(stderr, "ribbon-printer-app: {}\n", plain_text(failure.what(), 2000));
    return 1;
  }
}

}  // namespace ribbon::cli

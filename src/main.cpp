#include <fmt/format.h>

#include <exception>

#include "cli/cli.h"
#include "core/plain_text.h"

int main(int argc, char** argv) {
  try {
    return ribbon::cli::run(ribbon::cli::Arguments(argc, argv));
  } catch (const std::exception& failure) {
    fmt::print(stderr, "ribbon-printer-app: {}\n", ribbon::plain_text(failure.what(), 2000));
    return 1;
  }
}

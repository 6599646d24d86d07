#pragma once

#include <string>
#include <vector>

#include "core/driver.h"
#include "core/option.h"

namespace ribbon::cli {

/// The command line, with PAPPL's letters for the flags that PAPPL has.
struct Arguments {
  /// Throws OptionError.
  Arguments(int argc, char** argv);

  /// Those that are not flags: the sub-command, if there is one, then files.
  std::vector<std::string> operands;
  Options options;      ///< -o NAME=VALUE, and -n COPIES
  std::string printer;  ///< -d
  std::string driver;   ///< -m, --driver
  std::string device;   ///< -v
  std::string uri;      ///< -u
  std::string title;    ///< -t
  std::string job_id;   ///< -j
  std::string output;   ///< --output
  bool all = false;     ///< -a
  bool help = false;
  bool version = false;
};

/// The value, which must have been given. `flag` is how to give it: "-d PRINTER".
std::string required(const std::string& value, std::string_view flag);
/// The one operand, which must be a regular file.
const std::string& only_file(const Arguments& arguments);
const Driver& named_driver(const Arguments& arguments);

}  // namespace ribbon::cli

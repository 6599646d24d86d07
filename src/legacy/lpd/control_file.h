#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ribbon::legacy::lpd {

/// What we use of a job's control file (RFC 1179, section 7). The text is in the client's encoding.
struct ControlFile {
  std::string user;
  /// The job's name, or else its title, or else the name of its first source file. May be empty.
  std::string name;
  /// The data files in the order of printing. A client asks for copies by repeating a name.
  std::vector<std::string> prints;
};

/// Throws DocumentError if it asks for nothing to be printed.
ControlFile parse_control_file(std::string_view text);

}  // namespace ribbon::legacy::lpd

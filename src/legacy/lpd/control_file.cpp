#include "legacy/lpd/control_file.h"

#include <algorithm>
#include <map>

#include "core/error.h"

namespace ribbon::legacy::lpd {

ControlFile parse_control_file(std::string_view text) {
  // Each stands for a format, but clients say "l" or "f" of any file, so the content decides.
  constexpr std::string_view print_commands = "cdfglnoprtv";
  ControlFile control;
  std::map<char, std::string> first_of;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    if (line.size() < 2) continue;
    if (print_commands.find(line[0]) != std::string_view::npos) {
      control.prints.emplace_back(line.substr(1));
    } else {
      first_of.emplace(line[0], line.substr(1));
    }
  }
  if (control.prints.empty()) throw DocumentError("The control file names no file to print.");
  control.user = first_of['P'];
  for (const char command : {'J', 'T', 'N'}) {
    if (control.name.empty()) control.name = first_of[command];
  }
  return control;
}

}  // namespace ribbon::legacy::lpd

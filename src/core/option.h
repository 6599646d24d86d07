#pragma once

#include <map>
#include <string>
#include <vector>

namespace ribbon {

/// Option values by name, spelled as on the command line.
using Options = std::map<std::string, std::string, std::less<>>;

struct Choice {
  std::string keyword;
  std::string label;
};

/// One option. Validation, its IPP attributes and its web form field all follow from this.
struct OptionSpec {
  enum class Kind { keyword, integer, text };

  std::string name;
  std::string label;
  Kind kind = Kind::keyword;
  std::string fallback;         ///< The value when neither job nor queue gives one.
  std::vector<Choice> choices;  ///< For a keyword, or an integer with gaps in its range.
  int minimum = 0;              ///< For an integer.
  int maximum = 0;
  std::string help;  ///< A sentence, with the unit where there is one.
};

}  // namespace ribbon

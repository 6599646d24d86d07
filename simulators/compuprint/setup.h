#pragma once

#include <optional>

#include "simulators/common/simulator.h"

namespace ribbon::simulators::compuprint {

/// Every distance of every command is a whole number of these, to the inch.
constexpr int across_per_inch = 720;
constexpr int down_per_inch = 360;
constexpr int longest_form = 22 * down_per_inch;

enum class Emulation { escpk, ar, oki, epson };

enum class Mode {
  lenient,   ///< Passes over what a real printer would probably ignore.
  strict,    ///< Reports whatever the manual forbids.
  pedantic,  ///< Also reports what the manual does not promise, and what may waste paper.
};

/// One printer with its panel settings and its paper.
struct Setup {
  Emulation emulation = Emulation::escpk;
  int line_width = 0;
  Mode mode = Mode::strict;

  int default_form_length = 11 * down_per_inch;
  int default_cpi = 10;
  bool auto_line_feed = false;
  int feed_step = 1;
  bool status_lines = true;
  int buffer = 0;  ///< Bytes that it takes ahead of what it prints.
  int baud = 0;    ///< Of a serial line in front of it, or 0 for a port that is never the limit.
  bool chinese = false;  ///< Codes from 81 up are halves of Chinese characters until FS ".".
  bool keeps_top_of_form = true;  ///< Through a power cut.

  /// The paper's true size. Where it is not given, the operator loads what each job needs.
  std::optional<int> paper_width;
  std::optional<int> form_length;
  bool cut_sheets = false;
  bool exact_dots = false;  ///< One pixel for each dot, in place of its true size.
};

/// Nothing for a driver of another family. Throws OptionError for a setting that is wrong.
std::optional<Setup> read_setup(std::string_view driver_name, const Settings& settings);

}  // namespace ribbon::simulators::compuprint

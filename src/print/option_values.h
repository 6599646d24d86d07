#pragma once

#include "core/model.h"
#include "core/ticket.h"

namespace ribbon::print {

std::string lower_case(std::string_view text);

/// The value in its one proper spelling ("5" becomes "high"). Throws BadOption.
std::string check_value(const OptionSpec& spec, std::string_view value);

/// check_value() for each option, which must be among `specs`.
Options check_options(const Model& model, const std::vector<OptionSpec>& specs,
                      const Options& options);

/// "1-3,7,9-". Throws BadOption.
std::vector<PageRange> parse_page_ranges(std::string_view text);

}  // namespace ribbon::print

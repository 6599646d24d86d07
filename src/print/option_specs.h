#pragma once

#include "core/model.h"

namespace ribbon::print {

/// Every option that a job for this model can have: IPP's own, ours, then the driver's. An empty
/// fallback means that the option is left out unless someone asks for it.
std::vector<OptionSpec> job_options(const Model& model);

/// Those of them that each document of a job can also have for itself.
std::vector<OptionSpec> document_options();

/// Null if there is none of that name.
const OptionSpec* find_spec(const std::vector<OptionSpec>& specs, std::string_view name);

OptionSpec keyword_option(std::string name, std::string label, std::vector<Choice> choices,
                          std::string help = {});
OptionSpec integer_option(std::string name, std::string label, int fallback, int minimum,
                          int maximum, std::string help = {});
OptionSpec text_option(std::string name, std::string label, std::string help = {});

/// What an option can be, and its help: "draft, normal, high."
std::string describe_values(const OptionSpec& spec);

/// "360x180dpi"
std::string resolution_keyword(Resolution resolution);

}  // namespace ribbon::print

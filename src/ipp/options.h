#pragma once

#include "core/model.h"
#include "ipp/message.h"

namespace ribbon::ipp {

/// Whether IPP sends this option's keywords as numbers.
bool is_enum_option(std::string_view name);

/// Adds an option's values under `name`, in the syntax that IPP gives that option.
void write_option(Attributes& to, const std::string& name, const OptionSpec& spec,
                  const std::vector<std::string>& values);

/// Reads one attribute, such as `copies` or `media-col`, into `options`. Returns false if it is not
/// one of `specs`. Throws BadOption for what no printer of ours does, such as two-sided printing.
bool read_option(ipp_attribute_t* attribute, std::string_view name,
                 const std::vector<OptionSpec>& specs, Options& options);

}  // namespace ribbon::ipp

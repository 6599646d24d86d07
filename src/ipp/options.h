#pragma once

#include <functional>

#include "core/model.h"
#include "ipp/message.h"

namespace ribbon::ipp {

/// Whether IPP sends this option's keywords as numbers.
bool is_enum_option(std::string_view name);

/// Adds an option's values under `name`, in the syntax that IPP gives that option.
void write_option(Attributes& to, const std::string& name, const OptionSpec& spec,
                  const std::vector<std::string>& values);

/// Hears of a value that no printer of ours has, such as two sides, and of the only one there is.
using OnFixedValue =
    std::function<void(std::string_view name, std::string_view value, std::string_view only)>;
/// Throws BadOption.
[[noreturn]] void refuse_fixed_value(std::string_view name, std::string_view value,
                                     std::string_view only);

/// Reads one attribute, such as `copies` or `media-col`, into `options`. Returns false if it is not
/// one of `specs`.
bool read_option(ipp_attribute_t* attribute, std::string_view name,
                 const std::vector<OptionSpec>& specs, Options& options,
                 const OnFixedValue& on_fixed_value = refuse_fixed_value);

/// The attributes of which every job has the same value, such as `sides`.
void write_fixed_values(Attributes& to);

}  // namespace ribbon::ipp

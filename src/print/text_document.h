#pragma once

#include <filesystem>
#include <string_view>

#include "core/driver.h"

namespace ribbon::print {

/// Decodes a text file and breaks it into forms. `format` is as detect_format() gave it, and its
/// charset comes before the ticket's text-encoding. Throws DocumentError or OptionError.
TypesetText typeset_file(const Driver& driver, const std::filesystem::path& file,
                         std::string_view format, const Ticket& ticket);

}  // namespace ribbon::print

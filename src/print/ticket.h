#pragma once

#include "core/driver.h"

namespace ribbon::print {

/// The ticket for a job's options. Throws OptionError, naming what is wrong.
Ticket make_ticket(const Driver& driver, const Options& options,
                   const std::filesystem::path& state_directory);

/// `crop`, changed by any of document_options() that are among `options`. Throws OptionError.
Crop with_options(Crop crop, const Options& options);

}  // namespace ribbon::print

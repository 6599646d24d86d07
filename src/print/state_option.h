#pragma once

#include <filesystem>

#include "core/option.h"

namespace ribbon::print {

/// The `state-directory` option as an absolute path, or the usual place for this user.
std::filesystem::path state_directory_in(const Options& given);

}  // namespace ribbon::print

#pragma once

#include <filesystem>

#include "core/option.h"

// The owner's printer profiles.
namespace ribbon::print {

inline std::filesystem::path profile_path(const std::filesystem::path& state_directory,
                                          const std::string& name) {
  return state_directory / "profiles" / name;
}

/// Throws OptionError if the `color-profile` among the options cannot be printed through. This
/// takes longer than make_ticket(), which only looks for the file.
void check_profile(const Options& options, const std::filesystem::path& state_directory);

}  // namespace ribbon::print

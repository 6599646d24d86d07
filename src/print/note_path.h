#pragma once

#include <filesystem>
#include <string>

#include "core/model.h"

namespace ribbon::print {

/// The file of the crash note for the printer at `uri`. The drivers of one family share it.
std::filesystem::path note_path(const std::filesystem::path& state_directory, const Model& model,
                                const std::string& uri);
/// Where release 0.1 kept that note.
std::filesystem::path old_note_path(const std::filesystem::path& state_directory,
                                    const Model& model, const std::string& uri);

}  // namespace ribbon::print

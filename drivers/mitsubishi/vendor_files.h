#pragma once

#include <filesystem>
#include <memory>

#include "drivers/mitsubishi/vendor_tables.h"

namespace ribbon::mitsubishi {

/// The owner's copies of the vendor's files. Each is null if its file is not there, and throws
/// OptionError if it cannot be used. A file is read again only once it has changed.
std::shared_ptr<const HeatTable> load_heat_table(const std::filesystem::path& file);
std::shared_ptr<const ColorTable> load_color_table(const std::filesystem::path& file);
std::shared_ptr<const MattePattern> load_matte_pattern(const std::filesystem::path& file);

}  // namespace ribbon::mitsubishi

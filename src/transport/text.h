#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ribbon::transport {

bool is_alphanumeric(char c);
/// Text from a device or the network made fit for a log or a terminal: trimmed, ASCII, one line.
std::string printable(std::string_view text);
/// Letters and digits only, in lower case: makers are careless with the rest.
std::string folded(std::string_view text);
/// Removes and returns what comes before `separator`, and drops the separator.
std::string_view take_until(std::string_view& text, char separator);
/// Nothing unless all of `text` is digits.
std::optional<int> whole_number(std::string_view text, int base = 10);
/// A value of an IEEE 1284 ID, under the first of `keys` that it has.
std::string device_id_field(std::string_view device_id,
                            std::initializer_list<std::string_view> keys);

/// A small file of /sys or /proc, whole. Empty if it cannot be read, since such files come and go.
std::string kernel_file(const std::filesystem::path& path);
/// A folder's entries, sorted. None if it cannot be read.
std::vector<std::filesystem::path> entries_of(const std::filesystem::path& folder);

}  // namespace ribbon::transport

#pragma once

#include <ctime>
#include <string>

namespace ribbon::print {

/// False where the date cannot be right: a Raspberry Pi without a network starts in 1970, or where
/// it stopped the last time.
[[nodiscard]] bool clock_is_set();

/// `time` in the local zone, by a format of strftime().
[[nodiscard]] std::string local_time(std::time_t time, const char* format);

}  // namespace ribbon::print

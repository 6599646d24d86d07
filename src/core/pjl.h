#pragma once

#include <string>
#include <string_view>

// The Printer Job Language, which print servers and spoolers wrap around a job whatever the
// printer.
namespace ribbon {

/// The size of the wrapping at the start of `data`: exit commands, and the "@PJL" lines after each.
[[nodiscard]] std::size_t pjl_size(std::string_view data);

/// `data` without its wrapping, wherever that stands.
[[nodiscard]] std::string without_pjl(std::string_view data);

}  // namespace ribbon

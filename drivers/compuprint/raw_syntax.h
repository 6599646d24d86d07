#pragma once

#include <string_view>

#include "drivers/compuprint/models.h"
#include "drivers/compuprint/stream.h"

// The parts of a command that another program wrote.
namespace ribbon::compuprint {

/// 0 past the end.
inline int byte_at(std::string_view command, std::size_t index) {
  return index < command.size() ? static_cast<unsigned char>(command[index]) : 0;
}

/// Low byte first.
inline int word_at(std::string_view command, std::size_t index) {
  return byte_at(command, index) + 256 * byte_at(command, index + 1);
}

/// Whether it is ESC and one of `names`.
inline bool has_name(std::string_view command, std::string_view names) {
  return command.size() > 1 && command[0] == ascii_esc &&
         names.find(command[1]) != std::string_view::npos;
}

inline std::string_view as_characters(ByteView bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

/// Whether the printer is sure to take just these bytes for the command.
bool has_sure_size(std::string_view command, CommandSet set);
/// The most bytes that the printer could take for a command at the start of `data`.
std::size_t largest_size(std::string_view data, CommandSet set);

/// Adds a character or a whole command.
void append_raw(Stream& out, std::string_view bytes, CommandSet set);

}  // namespace ribbon::compuprint

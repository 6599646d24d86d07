#include "drivers/compuprint/raw_syntax.h"

#include <algorithm>

#include "core/printer_codes.h"

namespace ribbon::compuprint {

bool has_sure_size(std::string_view command, CommandSet set) {
  if (set == CommandSet::oki) return command[0] == ascii_esc;
  if (has_name(command, "R")) return command.size() == 3;
  if (has_name(command, "\x0E %*+-02345@ABCDEFGHJMNOPQUWglptwx")) return true;
  if (set == CommandSet::ar) return false;
  if (has_name(command, ":")) return command.size() == 5;
  return has_name(command, "\x0F!#$&(/6789<KLSTYZ\\bjkqs") ||
         (set == CommandSet::epson && has_name(command, "."));
}

std::size_t largest_size(std::string_view data, CommandSet set) {
  if (set == CommandSet::oki) {
    return std::max<std::size_t>(first_sequence(data, Dialect::oki).size,
                                 has_name(data, "%") ? 3 : 2);
  }
  constexpr int largest_glyph = 3 + 3 * 255;
  // ESC ? can give these four three bytes a column.
  if (has_name(data, "KLYZ")) return 4 + 3 * word_at(data, 2);
  if (has_name(data, "(")) return 5 + word_at(data, 3);
  if (has_name(data, "*")) {
    return 5 + word_at(data, 3) * (byte_at(data, 2) >= 64 ? 6 : byte_at(data, 2) >= 32 ? 3 : 1);
  }
  if (has_name(data, "&")) {
    return 5 + largest_glyph * std::max(0, byte_at(data, 4) - byte_at(data, 3) + 1);
  }
  if (has_name(data, ":X")) return 5;
  if (has_name(data, ".R")) return 3;
  return std::max<std::size_t>(first_sequence(data, Dialect::escp).size, 2);
}

void append_raw(Stream& out, std::string_view bytes, CommandSet set) {
  if (bytes.empty()) return;
  if (bytes.size() == 1) return out.put(low_byte(bytes[0]));
  const bool oki = set == CommandSet::oki;
  // What must arrive as it is for the printer to know the command's length.
  const std::size_t name_size = oki                    ? (has_name(bytes, "%") ? 3 : 2)
                                : has_name(bytes, "(") ? 5
                                : has_name(bytes, "*") ? 3
                                                       : 2;
  out.command({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()}, name_size);
  if (!oki && has_name(bytes, "C")) out.set_filler(' ');
}

}  // namespace ribbon::compuprint

#pragma once

#include <cstddef>
#include <string_view>

// Where the commands in a dot-matrix printer's data begin and end.
namespace ribbon {

/// ESC/P stands for its relatives too: ESC/PK, AR and IBM's Proprinter.
enum class Dialect { escp, oki };

struct Sequence {
  enum class Kind {
    command,  ///< Of the dialect.
    foreign,  ///< A terminal's or a laser printer's.
    unknown,
  };

  /// With parameters and data. More than there is, if the data ends inside it.
  std::size_t size = 1;
  Kind kind = Kind::unknown;
};

/// ESC, or the FS of Chinese and Japanese printers.
constexpr bool starts_sequence(char32_t code) { return code == 0x1B || code == 0x1C; }

/// The sequence at the start of `data`. In decoded text each character stands for one byte.
[[nodiscard]] Sequence first_sequence(std::string_view data, Dialect dialect);
[[nodiscard]] Sequence first_sequence(std::u32string_view data, Dialect dialect);

}  // namespace ribbon

#pragma once

#include "simulators/compuprint/interpreter.h"

namespace ribbon::simulators::compuprint {

/// What the vendor's manual says of a command in one set.
enum class Support { none, reference_only, promised };

/// A command of ESC/PK or AR that starts with ESC.
struct Escape {
  char name;
  int parameters;  ///< Before any list or data.
  Support escpk;
  Support ar;
  int minimum = 0;  ///< Of the first parameter.
  int maximum = 255;

  [[nodiscard]] Support support(Emulation set) const {
    // Epson's printers have all of ESC/PK's, which was taken from them.
    if (set == Emulation::epson && escpk != Support::none) return Support::promised;
    return set == Emulation::ar ? ar : escpk;
  }
};

/// Null if neither set has it.
const Escape* find_escape(std::uint8_t name);
Support control_support(std::uint8_t code, Emulation set);
/// Of the commands that start with "ESC (".
Support extended_support(std::uint8_t name, Emulation set);

/// Nothing for a mode that the printer lacks.
std::optional<ImageMode> image_mode(int number);

/// The two parameters at `index`, low byte first.
inline int word_at(ByteView bytes, std::size_t index) {
  return bytes[index] + 256 * bytes[index + 1];
}

/// The size of ESC D, ESC B or ESC b, whose stops start at `first`, as far as `start` shows.
std::size_t stop_list_size(ByteView start, std::size_t first);
/// The same for ESC &.
std::size_t download_size(ByteView start, int bytes_per_column);

/// What a code from 20 to FF prints in table 1, under one of ESC R's sets.
char32_t character_of(std::uint8_t code, int national_set);

}  // namespace ribbon::simulators::compuprint

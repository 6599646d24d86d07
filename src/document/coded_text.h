#pragma once

#include <algorithm>
#include <string>

#include "core/printer_codes.h"

// Text that an old program has mixed with commands for its printer.
namespace ribbon::document {

/// Calls `on_text` with each stretch between sequences, and `on_sequence` with each sequence and
/// what is known of it. Stops at a Ctrl-Z in the text, and returns what follows that.
template <typename Char, typename OnText, typename OnSequence>
std::basic_string_view<Char> split_at_codes(std::basic_string_view<Char> data, Dialect dialect,
                                            const OnText& on_text, const OnSequence& on_sequence) {
  constexpr Char ctrl_z = 0x1A;
  while (!data.empty()) {
    const auto end = std::find_if(data.begin(), data.end(), [](Char code) {
      return code == ctrl_z || starts_sequence(static_cast<char32_t>(code));
    });
    on_text(data.substr(0, end - data.begin()));
    data.remove_prefix(end - data.begin());
    if (data.empty()) break;
    if (data.front() == ctrl_z) return data.substr(1);
    const Sequence sequence = first_sequence(data, dialect);
    on_sequence(data.substr(0, sequence.size), sequence);
    data.remove_prefix(std::min(sequence.size, data.size()));
  }
  return {};
}

/// The dialect of data for a printer that speaks `spoken`. Most programs know only ESC/P, so it is
/// OKI only where the commands say so.
[[nodiscard]] Dialect dialect_of(std::string_view data, Dialect spoken);

/// Whether data that starts with `head` is meant for such a printer as it is: it resets the
/// printer, draws or lays out the form, where text would only change its lettering. A reset alone
/// does not count where the text `has_encoding`, since only text is decoded.
[[nodiscard]] bool is_printer_job(std::string_view head, Dialect spoken, bool has_encoding = false);

/// The ESC/P command that does what an OKI one does to text. It is an unknown one if none does.
[[nodiscard]] std::u32string oki_as_escp(std::u32string_view command);

/// Whether these characters, without their commands, could have been meant to be read.
[[nodiscard]] bool reads_as_text(std::u32string_view text);

}  // namespace ribbon::document

#include "core/printer_codes.h"

#include <optional>
#include <type_traits>

namespace ribbon {
namespace {

/// Sizes up one sequence. Past the end of the data it reads zeros, which end every list.
template <typename Char>
class SequenceReader {
 public:
  explicit SequenceReader(std::basic_string_view<Char> data) : data_(data) {}

  [[nodiscard]] Sequence read(Dialect dialect) const {
    if (at(0) != 0x1B) return known_or(double_byte_size(), 1);
    const std::size_t unknown_size = within(1, ' ', '~') || data_.size() == 1 ? 2 : 1;
    if (dialect == Dialect::oki) return known_or(oki_size(), unknown_size);
    if (const auto size = foreign_size()) return {*size, Sequence::Kind::foreign};
    return known_or(escp_size(), unknown_size);
  }

 private:
  using Size = std::optional<std::size_t>;

  static Sequence known_or(Size size, std::size_t otherwise) {
    return size ? Sequence{*size, Sequence::Kind::command} : Sequence{otherwise};
  }

  [[nodiscard]] std::size_t at(std::size_t index) const {
    return index < data_.size() ? static_cast<std::make_unsigned_t<Char>>(data_[index]) : 0;
  }
  [[nodiscard]] std::size_t count_at(std::size_t index) const {
    return at(index) % 256 + at(index + 1) % 256 * 256;
  }
  [[nodiscard]] bool within(std::size_t index, std::size_t first, std::size_t last) const {
    return at(index) >= first && at(index) <= last;
  }
  [[nodiscard]] bool among(std::size_t index, std::string_view names) const {
    return at(index) < 0x80 && names.find(static_cast<char>(at(index))) != std::string_view::npos;
  }

  [[nodiscard]] Size escp_size() const {
    if (among(1, "\x0E\x0F#012456789<=>@EFGHMOPTgv")) return 2;
    if (among(1, "\x19 !%+-/3AIJNQSUW_aijklmpqrstwx")) return 3;
    if (among(1, "$?\\ce")) return 4;
    if (among(1, "KLYZ")) return 4 + count_at(2);
    // Where related printers give one name different lengths, the parameters show which is meant.
    switch (at(1)) {
      case 'C':
        return at(2) == 0 ? 4 : 3;
      case 'R':
        return at(2) < ' ' || at(2) == 64 ? 3 : 2;
      case 'X':
        return at(4) == 0 ? 5 : 4;
      case 'f':
        return at(2) <= 1 ? 4 : 2;
      case ':':
        return at(2) == 0 ? 5 : 2;
      case '^':
        return at(2) <= 1 ? 5 + 2 * count_at(3) : 3;
      case 'B':
      case 'D':
        return stops_end(2);
      case 'b':
        return stops_end(3);
      case '&':
        return glyphs_end();
      case '*':
        return 5 + count_at(3) * (at(2) >= 64 ? 6 : at(2) >= 32 ? 3 : 1);
      case '.':
        return at(2) <= 1 ? Size(raster_end()) : std::nullopt;
      case '(':
      case '[':
        return is_counted() ? Size(5 + count_at(3)) : std::nullopt;
      default:
        return std::nullopt;
    }
  }

  /// A letter and the length of what follows. In a terminal's sequence, text would stand there.
  [[nodiscard]] bool is_counted() const {
    return (within(2, '@', 'z') || at(2) == '-') && data_.size() > 4 && at(4) < 8;
  }

  /// A stop that does not rise ends the list as NUL does.
  [[nodiscard]] std::size_t stops_end(std::size_t index) const {
    for (std::size_t last = 0; at(index) > last; ++index) last = at(index);
    return index + 1;
  }

  [[nodiscard]] std::size_t glyphs_end() const {
    std::size_t end = 5;
    for (std::size_t code = at(3) % 256; code <= at(4) % 256; ++code) {
      end += 3 + 3 * (at(end + 1) % 256);
    }
    return end;
  }

  [[nodiscard]] std::size_t raster_end() const {
    const std::size_t wanted = at(5) % 256 * ((count_at(6) + 7) / 8);
    if (at(2) == 0) return 8 + wanted;
    std::size_t end = 8;
    for (std::size_t made = 0; made < wanted && end <= data_.size();) {
      const std::size_t run = at(end) % 256;
      made += run < 128 ? run + 1 : 257 - run;
      end += run < 128 ? run + 2 : 2;
    }
    return end;
  }

  [[nodiscard]] Size foreign_size() const {
    if (among(1, "([") && is_counted()) return std::nullopt;
    if (at(1) == '[') {
      std::size_t end = 2;
      while (within(end, ' ', '?')) ++end;
      return within(end, '@', '~') ? end + 1 : end;
    }
    if (at(1) == ']' && within(2, '0', '9')) {
      std::size_t end = 2;
      while (at(end) >= ' ') ++end;
      return at(end) == '\a' ? end + 1 : at(end) == 0x1B && at(end + 1) == '\\' ? end + 2 : end;
    }
    if (among(1, "()") || (among(1, "&*") && within(2, 'a', 'z'))) return pcl_end();
    return std::nullopt;
  }

  /// Values and small letters, up to a capital. A terminal's choice of characters has three bytes.
  [[nodiscard]] std::size_t pcl_end() const {
    std::size_t end = 2;
    const auto is_value = [&](std::size_t index) { return among(index, "+-.0123456789"); };
    while (is_value(end) || (within(end, 'a', 'z') && (end == 2 || is_value(end - 1)))) ++end;
    return within(end, '@', 'Z') ? end + 1 : within(2, ' ', '~') ? 3 : 2;
  }

  [[nodiscard]] Size double_byte_size() const {
    if (among(1, "\x0E\x0F\x12\x14&.@JK")) return 2;
    if (among(1, "!-3CEIVWbkrvx")) return 3;
    return at(1) == 'S' ? Size(4) : std::nullopt;
  }

  [[nodiscard]] Size oki_size() const {
    if (among(1, "68<>BDEHINRUXY[]ijklmn")) return 2;
    if (among(1, "FG()")) return 4;
    if (at(1) != '%') return std::nullopt;
    if (among(2, "12")) return 5 + 3 * (at(3) % 256 * 256 + at(4) % 256);
    if (among(2, "3469")) return 5;
    if (at(2) == '5') return 4;
    return among(2, "BU") ? Size(3) : std::nullopt;
  }

  std::basic_string_view<Char> data_;
};

}  // namespace

Sequence first_sequence(std::string_view data, Dialect dialect) {
  return SequenceReader(data).read(dialect);
}

Sequence first_sequence(std::u32string_view data, Dialect dialect) {
  return SequenceReader(data).read(dialect);
}

}  // namespace ribbon

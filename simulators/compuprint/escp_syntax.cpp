#include "simulators/compuprint/escp_syntax.h"

#include <algorithm>

namespace ribbon::simulators::compuprint {
namespace {

constexpr Escape core(char name, int parameters = 0, int minimum = 0, int maximum = 255) {
  return {name, parameters, Support::promised, Support::promised, minimum, maximum};
}
constexpr Escape reference(char name, int parameters = 0, int maximum = 255) {
  return {name, parameters, Support::reference_only, Support::none, 0, maximum};
}
constexpr Escape ar_only(char name, int parameters = 0) {
  return {name, parameters, Support::none, Support::promised};
}

// clang-format off
constexpr std::array escapes{
    // Forms and margins
    core('C', 1, 0, 127), core('N', 1, 1, 127), core('O'), core('Q', 1, 1), core('l', 1),
    ar_only('X', 2),
    // Movement
    core('J', 1), core('0'), core('2'), core('3', 1), core('+', 1), core('A', 1, 0, 85),
    core('D'), core('B'), reference('$', 2), reference('\\', 2), reference('b', 1, 7),
    reference('/', 1, 7), reference('j', 1), ar_only('f'), ar_only('v'),
    // Characters
    core('t', 1, 0, 3), core('R', 1, 0, 13), core('%', 1, 0, 1), reference('&', 3, 0),
    reference(':', 3, 0), reference('k', 1, 9), reference('6'), reference('7'), reference('#'),
    reference('='), reference('>'),
    // TextStyle
    core('x', 1, 0, 1), core('P'), core('M'), core('g'), core('p', 1, 0, 1), core(' ', 1, 0, 127),
    core('4'), core('5'), core('E'), core('F'), core('G'), core('H'), core('-', 1, 0, 1),
    core(ascii_so), core('W', 1, 0, 1), core('w', 1, 0, 1),
    Escape{'q', 1, Support::promised, Support::none, 0, 3},
    reference('!', 1), reference('S', 1, 1), reference('T'), reference(ascii_si),
    // Images
    core('*', 3), reference('?', 2), reference('K', 2), reference('L', 2), reference('Y', 2),
    reference('Z', 2),
    // The machine
    core('@'), core('U', 1, 0, 1), reference('<'), reference('8'), reference('9'),
    reference('s', 1, 1),
};
// clang-format on

}  // namespace

const Escape* find_escape(std::uint8_t name) {
  const auto* found = std::find_if(escapes.begin(), escapes.end(), [&](const Escape& escape) {
    return escape.name == static_cast<char>(name);
  });
  return found == escapes.end() ? nullptr : found;
}

Support control_support(std::uint8_t code, Emulation set) {
  const auto among = [&](std::initializer_list<std::uint8_t> codes) {
    return std::find(codes.begin(), codes.end(), code) != codes.end();
  };
  // No list has NUL, but it is the filler that every printer skips.
  if (among({ascii_nul, ascii_bs, ascii_ht, ascii_lf, ascii_vt, ascii_ff, ascii_cr, ascii_so,
             ascii_dc4, ascii_can, ascii_del}))
    return Support::promised;
  if (set == Emulation::ar) return Support::none;
  // These two are offered only for reference, but a printer without them can be neither deselected
  // nor in condensed mode.
  if (code == ascii_dc1 || code == ascii_dc2) return Support::promised;
  if (!among({ascii_bel, ascii_si, ascii_dc3})) return Support::none;
  return set == Emulation::epson ? Support::promised : Support::reference_only;
}

Support extended_support(std::uint8_t name, Emulation set) {
  if (set != Emulation::escpk) return Support::none;
  if (name == 'C' || name == 'U') return Support::promised;
  return name == '-' || name == 'B' ? Support::reference_only : Support::none;
}

std::optional<ImageMode> image_mode(int number) {
  constexpr std::array<std::pair<int, ImageMode>, 10> image_modes{{
      {0, {60, 1, true}},
      {1, {120, 1, true}},
      {2, {120, 1, false}},
      {3, {240, 1, false}},
      {6, {90, 1, true}},
      {32, {60, 3, true}},
      {33, {120, 3, true}},
      {38, {90, 3, true}},
      {39, {180, 3, true}},
      {40, {360, 3, false}},
  }};
  for (const auto& [known, mode] : image_modes) {
    if (known == number) return mode;
  }
  return std::nullopt;
}

std::size_t stop_list_size(ByteView start, std::size_t first) {
  // A stop that does not rise ends the list as NUL does.
  const std::size_t size = start.size();
  const bool ended = size > first && start.back() <= (size > first + 1 ? start[size - 2] : 0);
  return ended ? size : size + 1;
}

std::size_t download_size(ByteView start, int bytes_per_column) {
  std::size_t size = 5;
  for (int code = start[3]; code <= start[4]; ++code) {
    if (start.size() < size + 3) return size + 3;
    size += 3 + start[size + 1] * bytes_per_column;
  }
  return size;
}

char32_t character_of(std::uint8_t code, int national_set) {
  constexpr std::u32string_view upper_half =
      U"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
      U"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■ ";
  static_assert(upper_half.size() == 128);
  // For each code that varies, its glyph in sets 0 to 13.
  constexpr std::array<std::u32string_view, 12> national_variants{
      U"###£###₧######",    U"$$$$$¤$$$¤$$$$", U"@à§@@É@@@ÉÉáá@", U"[°Ä[ÆÄ°¡[ÆÆ¡¡[",
      U"\\çÖ\\ØÖ\\Ñ¥ØØÑÑ₩", U"]§Ü]ÅÅé¿]ÅÅ¿¿]", U"^^^^^Ü^^^ÜÜéé^", U"`````éù``éé`ü`",
      U"{éä{æäà¨{ææíí{",    U"|ùö|øöòñ|øøññ|", U"}èü}ååè}}ååóó}", U"~¨ß~~üì~~üüúú~",
  };
  if (code >= 0x80) return upper_half[code - 0x80];
  for (const std::u32string_view variants : national_variants) {
    if (variants.front() == code) return variants[national_set];
  }
  return code;
}

}  // namespace ribbon::simulators::compuprint

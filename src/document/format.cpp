#include "document/format.h"

#include <algorithm>
#include <array>

#include "document/coded_text.h"
#include "document/decoding.h"
#include "document/encoding.h"
#include "document/foreign_format.h"

namespace ribbon::document {
namespace {

using namespace std::string_view_literals;

constexpr std::array<std::pair<std::string_view, Format>, 5> signatures{{
    {"\xFF\xD8\xFF", Format::jpeg},
    {"\x89PNG", Format::png},
    {"%PDF-", Format::pdf},
    {"RaS2", Format::pwg_raster},
    {"UNIRAST\0"sv, Format::apple_raster},
}};

/// The first brand of an ISO media file that names a coding for pictures.
Format format_by_brand(ByteView head) {
  const std::size_t end = std::min<std::size_t>(big_endian_32(head, 0), head.size());
  for (std::size_t at = 8; at + 4 <= end; at += 4) {
    const std::string_view brand = as_text(head).substr(at, 4);
    if (brand == "avif" || brand == "avis") return Format::avif;
    if (brand == "heic" || brand == "heix" || brand == "heim" || brand == "heis") {
      return Format::heic;
    }
  }
  return Format::unknown;
}

/// Readers accept a PDF whose header starts anywhere in the first KiB.
bool is_pdf_after_junk(std::string_view head) {
  const std::size_t header = head.find("%PDF-");
  return header < 1024 && head.find(" 0 obj", header) != std::string_view::npos;
}

bool is_plausible_text(ByteView head) {
  const Encoding encoding = detect_encoding(head);
  const std::u32string all = decode(head, is_wide(encoding) ? encoding : Encoding::code_page);
  if (reads_as_text(all)) return true;

  // Commands may hold any bytes, and so may what follows Ctrl-Z. But so that chance bytes do not
  // pass for either, the rest must then be whole lines or have only known commands.
  std::u32string words;
  int commands = 0;
  bool strange = false;
  const std::u32string_view rest = split_at_codes(
      std::u32string_view(all), Dialect::escp, [&](std::u32string_view part) { words += part; },
      [&](std::u32string_view command, const Sequence& sequence) {
        strange = strange || sequence.kind == Sequence::Kind::unknown;
        if (sequence.size == command.size()) ++commands;
      });
  const bool only_padding = rest.find_first_not_of(U"\0\x1A"sv) == std::u32string_view::npos;
  const bool whole_lines = words.size() >= 8 && (words.ends_with('\n') || words.ends_with('\f'));
  const bool ended = !rest.empty() && (only_padding || whole_lines);
  if (strange || !(ended || (commands > 0 && rest.empty()))) return false;
  return words.empty() ? !ended : reads_as_text(words);
}

}  // namespace

Format sniff(ByteView head) {
  head = head.first(std::min(head.size(), sniff_bytes));
  const std::string_view start = as_text(head);
  for (const auto& [signature, format] : signatures) {
    if (start.starts_with(signature)) return format;
  }
  if (start.size() >= 12) {
    if (start.starts_with("RIFF") && start.substr(8, 4) == "WEBP") return Format::webp;
    if (start.substr(4, 4) == "ftyp" && head[0] == 0) return format_by_brand(head);
  }
  if (is_pdf_after_junk(start)) return Format::pdf;
  return !foreign_format(start) && is_plausible_text(head) ? Format::text : Format::unknown;
}

}  // namespace ribbon::document

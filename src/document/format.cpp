#include "document/format.h"

#include <algorithm>
#include <array>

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
  constexpr std::u32string_view usual_controls = U"\b\t\n\v\f\r\x0E\x0F\x12\x14\x1A\x1B";
  const Encoding encoding = detect_encoding(head);
  const std::u32string text = decode(head, encoding);
  const auto odd =
      static_cast<std::size_t>(std::count_if(text.begin(), text.end(), [&](char32_t c) {
        return c == 0xFFFD || (c < ' ' && usual_controls.find(c) == std::u32string_view::npos);
      }));
  // Any bytes are valid Windows-1252, and in compressed data one in ten is odd. The other encodings
  // are evidence in themselves.
  if (encoding == Encoding::windows_1252)
    return odd * 25 <= text.size() + 50 && odd * 3 < text.size();
  return odd * 3 < text.size();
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

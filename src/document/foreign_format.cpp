#include "document/foreign_format.h"

#include <algorithm>

namespace ribbon::document {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view bytes;
  ForeignFormat format;
  std::size_t offset = 0;
};

constexpr ForeignFormat camera_raw{"a camera raw picture"};
constexpr ForeignFormat tiff{"a TIFF or camera raw picture"};
constexpr ForeignFormat pcl{"a PCL job"};
constexpr ForeignFormat postscript{"PostScript", true};

/// The first match counts. Short ones include a byte that text does not have.
constexpr Signature foreign_signatures[] = {
    {"GIF87a", {"a GIF picture"}},
    {"GIF89a", {"a GIF picture"}},
    {"\0\0\0CR\2\0"sv, camera_raw, 5},
    {"ftypcrx ", camera_raw, 4},
    {"\0\0\0HEAPCCDR"sv, camera_raw, 3},
    {"FUJIFILMCCD-RAW", camera_raw},
    {"IIRO\x08", camera_raw},
    {"IIRS\x08", camera_raw},
    {"MMOR\0"sv, camera_raw},
    {"IIU\0"sv, camera_raw},
    {"\0MRM"sv, camera_raw},
    {"FOVb", camera_raw},
    {"II*\0"sv, tiff},  // DNG, NEF, ARW and PEF start as any TIFF does.
    {"MM\0*"sv, tiff},
    {"II+\0"sv, tiff},
    {"MM\0+"sv, tiff},
    {"II\xBC\1", {"a JPEG XR picture"}},
    {"\xFF\x0A", {"a JPEG XL picture"}},
    {"\0\0\0\x0CJXL "sv, {"a JPEG XL picture"}},
    {"\0\0\0\x0CjP  "sv, {"a JPEG 2000 picture"}},
    {"\xFF\x4F\xFF\x51", {"a JPEG 2000 picture"}},
    {"8BPS\0"sv, {"a Photoshop picture"}},
    {"gimp xcf ", {"a GIMP picture"}},
    {"v/1\1", {"an OpenEXR picture"}},
    {"#?RADIANCE", {"a Radiance HDR picture"}},
    {"qoif\0"sv, {"a QOI picture"}},
    {"DDS |\0"sv, {"a DDS picture"}},
    {"\x59\xA6\x6A\x95", {"a Sun raster picture"}},
    {"\x0A\5\1", {"a PCX picture"}},
    {"\0\0\1\0"sv, {"a Windows icon"}},
    {"\xD7\xCD\xC6\x9A", {"a WMF picture"}},
    {" EMF\0"sv, {"an EMF picture"}, 40},
    {"AT&TFORM", {"a DjVu document"}},
    {"/* XPM */", {"an XPM picture", true}},
    {"RaS3", {"CUPS's private raster"}},
    {"3SaR", {"CUPS's private raster"}},
    {"%!", postscript},
    {"\4%!", postscript},
    {"\xC5\xD0\xD3\xC6", {"an EPS picture"}},
    {"{\\rtf", {"an RTF document", true}},
    {"\033%-12345X", {"a PJL job"}},
    {"@PJL", {"a PJL job"}},
    {") HP-PCL XL", pcl},
    {"\033E\033&", pcl},  // ESC E alone is also ESC/P's bold.
    {"\033E\033*", pcl},
    {"\033E\033(", pcl},
    {"\033E\033%", pcl},
    {"PK\3\4", {"a ZIP archive or an office document"}},
    {"\xD0\xCF\x11\xE0", {"an office document"}},
    {"\x1F\x8B", {"a gzip archive"}},
    {"ustar\0"sv, {"a tar archive"}, 257},
    {"ustar  \0"sv, {"a tar archive"}, 257},
    {"\177ELF", {"a program"}},
};

bool has_at(std::string_view head, std::size_t offset, std::string_view bytes) {
  return offset <= head.size() && head.substr(offset).starts_with(bytes);
}

/// "BM" could start a letter. The length of the second header could not be in one.
bool is_bmp(std::string_view head) {
  return head.starts_with("BM") && has_at(head, 15, "\0\0\0"sv);
}

/// Netpbm pictures of a light scene have no control bytes to give them away.
std::optional<ForeignFormat> netpbm(std::string_view head) {
  constexpr std::string_view blanks = " \t\r\n";
  if (head.size() < 3 || head[0] != 'P' || head[1] < '1' || head[1] > '7') return std::nullopt;
  const ForeignFormat format{"a Netpbm picture", head[1] <= '3'};
  if (head.starts_with("P7\nWIDTH ")) return format;
  const int numbers = head[1] == '1' || head[1] == '4' ? 2 : 3;
  std::size_t at = 2;
  for (int i = 0; i < numbers; ++i) {
    std::size_t start = head.find_first_not_of(blanks, at);
    while (has_at(head, start, "#")) start = head.find_first_not_of(blanks, head.find('\n', start));
    const std::size_t end = head.find_first_not_of("0123456789", start);
    if (start == at || end == start || end == std::string_view::npos) return std::nullopt;
    at = end;
  }
  return blanks.find(head[at]) == std::string_view::npos ? std::nullopt : std::optional(format);
}

/// TGA has no signature, only a header with few possible values.
bool is_tga(std::string_view head) {
  constexpr std::string_view kinds = "\2\3\x0A\x0B";
  constexpr std::string_view depths = "\x08\x10\x18\x20";
  return head.size() > 18 && head[1] == 0 && kinds.find(head[2]) != std::string_view::npos &&
         has_at(head, 3, "\0\0\0\0\0"sv) && depths.find(head[16]) != std::string_view::npos;
}

bool is_svg(std::string_view head) {
  if (head.starts_with("\xEF\xBB\xBF")) head.remove_prefix(3);
  const bool has_prologue =
      head.starts_with("<?xml") || head.starts_with("<!DOCTYPE svg") || head.starts_with("<!--");
  return head.starts_with("<svg") || (has_prologue && head.find("<svg") < head.find("<html"));
}

}  // namespace

std::optional<ForeignFormat> foreign_format(std::string_view head) {
  for (const Signature& signature : foreign_signatures) {
    if (has_at(head, signature.offset, signature.bytes)) return signature.format;
  }
  if (is_bmp(head)) return ForeignFormat{"a BMP picture"};
  if (is_tga(head)) return ForeignFormat{"a TGA picture"};
  if (is_svg(head)) return ForeignFormat{"an SVG picture", true};
  if (head.starts_with('\0') && has_at(head, 4, "ftyp")) {
    return ForeignFormat{"a video, or a HEIF picture that is neither HEIC nor AVIF"};
  }
  return netpbm(head);
}

}  // namespace ribbon::document

#include "document/format.h"

#include <gmock/gmock.h>

#include <random>

#include "document/foreign_format.h"
#include "testsuite/unit/document/reading.h"

namespace ribbon::document {
namespace {

using namespace std::string_view_literals;
using ::testing::HasSubstr;
using testing::refusal;

Format sniffed(std::string_view head) { return sniff(Bytes(head.begin(), head.end())); }

TEST(Sniff, KnowsEachFormatByItsContent) {
  const std::vector<std::pair<std::string_view, Format>> cases{
      {"\xFF\xD8\xFF\xDB", Format::jpeg},
      {"\x89PNG\r\n\x1A\n", Format::png},
      {"\0\0\0\x18"
       "ftypmif1\0\0\0\0mif1heic"sv,
       Format::heic},
      {"\0\0\0\x14"
       "ftypavif\0\0\0\0mif1"sv,
       Format::avif},
      {"RIFF\x24\0\0\0WEBPVP8 "sv, Format::webp},
      {"BMW invoice 2026-114, parts and labour", Format::text},
      {"P1 12 boxes\n", Format::text},
      {"%PDF-1.7\n", Format::pdf},
      {"Content-Type: x\r\n\r\n%PDF-1.4\n1 0 obj", Format::pdf},
      {"RaS2PwgRaster\0"sv, Format::pwg_raster},
      {"UNIRAST\0\0\0\0\1"sv, Format::apple_raster},
      {"x", Format::text},
      {"\f", Format::text},
      {"A PDF file starts with %PDF-1.7.", Format::text},
      {"Caf\xE9 \x80 5\r\n\x1A", Format::text},
      {"\033ETotal\033F \0\x07 42\n"sv, Format::text},
      {"\xFF\xFEH\0i\0"sv, Format::text},
      {"\0H\0i\0\n"sv, Format::text},
      {"H\0\0\0i\0\0\0"sv, Format::text},
  };
  for (const auto& [head, format] : cases) EXPECT_EQ(sniffed(head), format) << head;
}

TEST(Sniff, DoesNotTakeOtherFormatsForText) {
  for (const std::string_view head :
       {""sv, "%!PS-Adobe-3.0\n"sv, "{\\rtf1\\ansi Hello}"sv, "PK\3\4word/document.xml"sv,
        "GIF89a and so on"sv, "\033%-12345X@PJL\n"sv, "\033E\033&l0OHello"sv,
        "\0\0\0\x14"
        "ftypisom\0\0\0\0mif1"sv,
        "P5\n2 2\n255\nabcd"sv, "\0\0\0\0\0\0\0\0"sv}) {
    EXPECT_EQ(sniffed(head), Format::unknown) << head;
  }
}

TEST(Sniff, NamesPicturesThatCannotBePrinted) {
  const std::vector<std::pair<std::string_view, std::string>> cases{
      {"BM6\x10\0\0\0\0\0\0006\0\0\0(\0\0\0"sv, "BMP"},
      {"GIF87a", "GIF"},
      {"MM\0*\0\0\0\x08"sv, "TIFF"},
      {"II*\0\x10\0\0\0CR\2\0"sv, "a camera raw"},
      {"\0\0\0\030ftypcrx "sv, "camera raw"},
      {"\xFF\x0A", "JPEG XL"},
      {"P4\n# scanner\n8 1\n", "Netpbm"},
      {"<?xml version='1.0'?>\n<svg>", "SVG"},
  };
  for (const auto& [start, name] : cases) {
    // A white picture has no control bytes after its header.
    const std::string head = std::string(start) + std::string(3000, '\xFF');
    EXPECT_EQ(sniffed(head), Format::unknown) << name;
    EXPECT_THAT(std::string(foreign_format(head).value_or(ForeignFormat{}).name), HasSubstr(name));
  }
}

TEST(Sniff, DoesNotTakeCompressedDataForText) {
  std::minstd_rand random(1);
  for (int round = 0; round < 100; ++round) {
    Bytes head(round % 2 == 0 ? 512 : sniff_bytes);
    for (std::uint8_t& byte : head) byte = static_cast<std::uint8_t>(random() >> 8);
    EXPECT_EQ(sniff(head), Format::unknown) << round;
  }
}

TEST(Open, SaysWhyAFileIsNoDocument) {
  const testing::ScratchDirectory directory;
  const auto cause = [](const std::filesystem::path& path) {
    return refusal([&] { return open(path, {}); });
  };
  EXPECT_THAT(cause(directory.path() / "absent"), HasSubstr("No such file"));
  EXPECT_THAT(cause(directory.path()), HasSubstr("not a regular file"));
  EXPECT_THAT(cause(directory.write("empty.jpg", "")), HasSubstr("empty"));
  EXPECT_THAT(cause(directory.write("photo.jpg", "GIF89a")), HasSubstr("not supported"));
}

}  // namespace
}  // namespace ribbon::document

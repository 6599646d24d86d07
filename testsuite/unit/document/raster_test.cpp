#include <cups/raster.h>
#include <gmock/gmock.h>

#include <random>

#include "testsuite/unit/document/reading.h"

namespace ribbon::document {
namespace {

using ::testing::HasSubstr;
using testing::pixels_of;
using testing::refusal;
using testing::StoredDocument;

struct SentPage {
  const char* type;
  PixelSize size;
  Bytes rows;
  Resolution resolution{300, 300};
};

/// libcups writes the files, so that our reader is not checked against itself.
std::string raster_file(cups_mode_t mode, std::vector<SentPage> pages, unsigned promised = 0) {
  std::string file;
  cups_raster_t* raster = cupsRasterOpenIO(
      [](void* to, unsigned char* bytes, std::size_t count) {
        static_cast<std::string*>(to)->append(bytes, bytes + count);
        return static_cast<ssize_t>(count);
      },
      &file, mode);
  for (SentPage& page : pages) {
    cups_page_header2_t header{};
    cupsRasterInitPWGHeader(&header, pwgMediaForPWG("na_index-4x6_4x6in"), page.type,
                            page.resolution.x, page.resolution.y, "one-sided", nullptr);
    header.cupsWidth = page.size.width;
    header.cupsHeight = page.size.height;
    header.cupsBytesPerLine = (header.cupsWidth * header.cupsBitsPerPixel + 7) / 8;
    header.cupsInteger[0] = promised;
    cupsRasterWriteHeader2(raster, &header);
    cupsRasterWritePixels(raster, page.rows.data(), static_cast<unsigned>(page.rows.size()));
  }
  cupsRasterClose(raster);
  return file;
}

/// With repeated pixels and repeated rows, so that every kind of run occurs.
SentPage blocky_page(int channels, PixelSize size, std::minstd_rand& random) {
  SentPage page{channels == 1 ? "sgray_8" : "srgb_8", size};
  const std::size_t row = static_cast<std::size_t>(size.width) * channels;
  while (page.rows.size() < row * size.height) {
    const std::size_t at = page.rows.size();
    const bool same_row = at / row % 5 > 2;
    const bool same_pixel = at % row / channels % 200 > 60;
    const auto fresh = static_cast<std::uint8_t>(random() >> 8);
    page.rows.push_back(same_row     ? page.rows[at - row]
                        : same_pixel ? page.rows[at - channels]
                                     : fresh);
  }
  return page;
}

TEST(Raster, GivesBackWhatLibcupsWroteInAnyOrderOfPages) {
  std::minstd_rand random(7);
  for (const cups_mode_t mode : {CUPS_RASTER_WRITE_PWG, CUPS_RASTER_WRITE_APPLE}) {
    const std::vector<SentPage> pages{blocky_page(3, {431, 23}, random),
                                      blocky_page(1, {1, 1}, random),
                                      blocky_page(1, {700, 300}, random)};
    const StoredDocument document(raster_file(mode, pages));
    ASSERT_EQ(document->page_count(), 3);
    for (const int index : {2, 0, 1, 0}) {
      EXPECT_EQ(document->page(index)->info().size, pages[index].size);
      EXPECT_TRUE(pixels_of(*document->page(index)) == pages[index].rows) << index;
    }
  }
}

TEST(Raster, TakesItsTrueSizeFromTheResolutionOfEachAxis) {
  const StoredDocument document(
      raster_file(CUPS_RASTER_WRITE_PWG, {{"sgray_8", {30, 30}, Bytes(900), {300, 150}}}));
  const Extent inches = document->page(0)->info().inches.value();
  EXPECT_DOUBLE_EQ(inches.width, 0.1);
  EXPECT_DOUBLE_EQ(inches.height, 0.2);
}

TEST(Raster, BringsEachTypeToEightBits) {
  const std::vector<std::pair<SentPage, Bytes>> cases{
      {{"black_1", {3, 1}, {0b1010'0000}}, {0, 255, 0}},
      {{"sgray_1", {3, 1}, {0b1010'0000}}, {255, 0, 255}},
      {{"black_8", {2, 1}, {0, 200}}, {255, 55}},
      {{"sgray_16", {2, 1}, {7, 7, 200, 200}}, {7, 200}},
      {{"srgb_16", {1, 1}, {1, 1, 2, 2, 3, 3}}, {1, 2, 3}},
      {{"adobe-rgb_8", {1, 1}, {1, 2, 3}}, {1, 2, 3}},
      {{"cmyk_8", {1, 1}, {1, 2, 3, 4}}, {1, 2, 3, 4}},
  };
  for (const auto& [sent, expected] : cases) {
    const StoredDocument document(raster_file(CUPS_RASTER_WRITE_PWG, {sent}));
    EXPECT_EQ(pixels_of(*document->page(0)), expected) << sent.type;
    EXPECT_EQ(std::holds_alternative<Primaries>(document->page(0)->info().color_space),
              std::string_view(sent.type).starts_with("adobe"));
  }
}

TEST(Raster, FillsTheRestOfARowWithWhiteOnCode128) {
  std::string file = raster_file(CUPS_RASTER_WRITE_APPLE, {{"sgray_8", {3, 1}, {9, 9, 9}}});
  file.replace(file.size() - 2, 2, std::string("\0\x09\x80", 3));
  EXPECT_EQ(pixels_of(*StoredDocument(file)->page(0)), (Bytes{9, 255, 255}));
}

TEST(Raster, IsRefusedOnOpeningWhereverItIsCut) {
  std::minstd_rand random(3);
  const SentPage page = blocky_page(3, {5, 5}, random);
  for (const cups_mode_t mode : {CUPS_RASTER_WRITE_PWG, CUPS_RASTER_WRITE_APPLE}) {
    const std::string file = raster_file(mode, {page, page}, 2);
    const std::size_t first_page = raster_file(mode, {page}).size();
    for (const std::size_t size : {std::size_t{9}, first_page - 1, first_page, first_page + 1,
                                   file.size() - 20, file.size() - 1}) {
      EXPECT_THAT(refusal([&] { return StoredDocument(file.substr(0, size)); }),
                  HasSubstr("truncated"))
          << size;
    }
  }
}

TEST(Raster, RefusesAHeaderThatCannotBePrinted) {
  const std::vector<std::tuple<std::size_t, char, const char*>> cases{
      {12, 16, "not supported"}, {13, 2, "not supported"}, {24, 1, "too large"},
      {27, 0, "no pixels"},      {32, 1, "dpi"},
  };
  for (const auto& [offset, value, cause] : cases) {
    std::string file = raster_file(CUPS_RASTER_WRITE_APPLE, {{"srgb_8", {1, 1}, {1, 2, 3}}});
    file[offset] = value;
    EXPECT_THAT(refusal([&] { return StoredDocument(file); }), HasSubstr(cause));
  }
}

}  // namespace
}  // namespace ribbon::document

#include "imaging/sheet.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "imaging/placement.h"
#include "testsuite/unit/imaging/pictures.h"
#include "testsuite/unit/support/random_image.h"

namespace ribbon::imaging {
namespace {

/// 4x6 in at 30 dpi.
constexpr Canvas small_sheet{{130, 190}, {30, 30}, {5, 5, 120, 180}, {9, 9, 112, 172}, 1};

Sheet sheet_of(const Image& image, const Ticket& ticket, const Canvas& canvas = small_sheet) {
  testing::ImagePicture picture(image);
  return compose_sheet(picture, canvas, ticket, {});
}

TEST(Sheet, HasAStripTwicePixelForPixelAndRunsItOffEachEdge) {
  const Image strip = testing::random_image({60, 180}, 1, 1);
  for (const bool trim : {false, true}) {
    const Image sheet = sheet_of(strip, {.trim = trim}).image;
    for (int y = 0; y < 190; ++y) {
      for (int x = 0; x < 130; ++x) {
        ASSERT_EQ(sheet.row(0, y)[x],
                  strip.row(0, std::clamp(y - 5, 0, 179))[std::clamp(x - 5, 0, 119) % 60]);
      }
    }
  }
}

TEST(Sheet, CropsNothingFromAStripOfAnyLikelyShape) {
  for (const PixelSize size :
       {PixelSize{100, 265}, {100, 295}, {100, 304}, {100, 355}, {300, 100}}) {
    const Sheet sheet = sheet_of(Image(size, 1, 0), {});
    ASSERT_EQ(sheet.pictures.size(), 2U);
    for (int i = 0; i < 2; ++i) {
      const auto [x, y, width, height] = sheet.pictures[i].picture;
      EXPECT_TRUE(x >= 5 + 60 * i && x + width <= 65 + 60 * i && y >= 5 && y + height <= 185);
      EXPECT_TRUE(width >= 58 || height >= 178);
    }
  }
}

TEST(Sheet, HasAPictureAsOftenAsSameUpOrAStripMediumSays) {
  const auto count = [](PixelSize size, const Ticket& ticket) {
    return sheet_of(Image(size, 1), ticket).pictures.size();
  };
  EXPECT_EQ(count({100, 239}, {}), 1U);
  EXPECT_EQ(count({100, 300}, {.same_up = 1}), 1U);
  EXPECT_EQ(count({100, 150}, {.same_up = 4}), 4U);
  EXPECT_EQ(count({100, 150}, {.medium = {.strip = true}, .trim = true}), 2U);
}

TEST(Sheet, LeavesNoWhiteWhateverTheOffsetsAndTheCrop) {
  const Canvas odd{{130, 190}, {300, 300}, {4, 6, 121, 179}, {9, 9, 112, 172}, 1};
  for (const int offset : {-500, -20, 0, 30, 500}) {
    for (const int repeats : {1, 2, 4}) {
      for (const Crop crop : {Crop{}, {100, -100, 100}, {400, 100, -100}}) {
        const Ticket ticket{.same_up = repeats,
                            .crop = crop,
                            .adjustments = {.offset_x = {offset / 10}, .offset_y = {-offset / 10}}};
        EXPECT_TRUE(sheet_of(Image({80, 60}, 1, 9), ticket, odd).image == Image(odd.size, 1, 9))
            << offset << " " << repeats << " " << crop.zoom;
      }
    }
  }
}

TEST(Sheet, SurvivesPaperThatIsMovedOffTheRaster) {
  for (const int offset : {-500, 500}) {
    const Ticket ticket{.same_up = 4, .adjustments = {.offset_x = {offset}, .offset_y = {offset}}};
    EXPECT_EQ(sheet_of(Image({80, 60}, 1, 9), ticket).image.row(0, 95)[65], 9);
  }
}

TEST(Grid, IsReadWithItsFirstPictureUpright) {
  const auto corners = [](PixelSize size, int cells) {
    const Grid grid(small_sheet, {}, cells, {.size = size});
    Sheet sheet{Image(small_sheet.size, 1)};
    for (int cell = 0; cell < cells; ++cell)
      grid.paste({Image(grid.cell_canvas().size, 1, static_cast<std::uint8_t>(cell))}, cell, sheet);
    const Image& image = sheet.image;
    return Bytes{image.row(0, 0)[0], image.row(0, 0)[129], image.row(0, 189)[0],
                 image.row(0, 189)[129]};
  };
  EXPECT_EQ(corners({30, 40}, 4), (Bytes{0, 1, 2, 3}));
  EXPECT_EQ(corners({40, 30}, 4), (Bytes{1, 3, 0, 2}));
  EXPECT_EQ(corners({40, 30}, 2), (Bytes{0, 0, 1, 1}));
  EXPECT_EQ(corners({30, 40}, 2), (Bytes{1, 1, 0, 0}));
  EXPECT_EQ(corners({10, 30}, 2), (Bytes{0, 1, 0, 1}));
}

TEST(Crop, KeepsTheNamedCornerOfTheUprightPictureHoweverItIsTurned) {
  Image quarters({200, 200}, 1);
  for (int y = 0; y < 200; ++y) {
    for (int x = 0; x < 200; ++x)
      quarters.row(0, y)[x] = static_cast<std::uint8_t>(x / 100 * 50 + y / 100 * 100);
  }
  for (int turn = 0; turn < 5; ++turn) {
    for (int corner = 0; corner < 4; ++corner) {
      const Ticket ticket{.orientation = static_cast<Orientation>(turn),
                          .crop = {300, corner % 2 * 200 - 100, corner / 2 * 200 - 100}};
      const Sheet sheet = sheet_of(quarters, ticket);
      EXPECT_TRUE(sheet.image ==
                  Image(small_sheet.size, 1, static_cast<std::uint8_t>(50 * corner)));
      EXPECT_EQ(sheet.pictures[0].dpi, 11);
    }
  }
}

}  // namespace
}  // namespace ribbon::imaging

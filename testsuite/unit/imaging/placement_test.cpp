#include "imaging/placement.h"

#include <gtest/gtest.h>

#include <random>

#include "testsuite/unit/imaging/pictures.h"

namespace ribbon {

void PrintTo(const PixelRect& area, std::ostream* out) {
  *out << area.width << "x" << area.height << " at " << area.x << "," << area.y;
}

namespace imaging {
namespace {

using testing::letter_form_canvas;
using testing::postcard_canvas;

constexpr Sides all_sides{true, true, true, true};
constexpr Attitude quarter_left{.flip_x = true, .transpose = true};
constexpr PixelRect postcard_raster{0, 0, 1232, 1808};

PictureInfo photo_of(int width, int height) { return {.size = {width, height}}; }
PictureInfo pdf_of(double width, double height) {
  return {.kind = PictureInfo::Kind::drawn_page, .inches = Extent{width, height}};
}
PictureInfo raster_of(int width, int height, Resolution dpi) {
  return {PictureInfo::Kind::raster_page,
          {width, height},
          Extent{1.0 * width / dpi.x, 1.0 * height / dpi.y}};
}

bool contains(PixelRect outer, PixelRect inner) {
  return inner.x >= outer.x && inner.y >= outer.y &&
         inner.x + inner.width <= outer.x + outer.width &&
         inner.y + inner.height <= outer.y + outer.height;
}

TEST(Placement, APhotoIsTurnedAndCoversThePaperAndTheOverscan) {
  const Placement placed = place(photo_of(4032, 3024), postcard_canvas, {});
  EXPECT_EQ(placed.attitude, quarter_left);
  EXPECT_EQ(placed.picture, (PixelRect{-49, 18, 1329, 1772}));
  EXPECT_EQ(placed.bleed, all_sides);
}

TEST(Placement, OverscanStopsAtTheRasterAndOffsetsMoveThePicture) {
  const auto top_and_height = [](const Adjustments& adjustments) {
    const PixelRect picture =
        place(photo_of(3000, 4000), postcard_canvas, {.adjustments = adjustments}).picture;
    return std::pair{picture.y, picture.height};
  };
  EXPECT_EQ(top_and_height({.overscan = {}}), std::pair(30, 1748));
  EXPECT_EQ(top_and_height({.overscan = millimetres(9)}), std::pair(0, 1808));
  EXPECT_EQ(top_and_height({.overscan = {}, .offset_y = millimetres(-1)}), std::pair(18, 1748));
}

TEST(Placement, APictureOfTheRastersSizeIsTheRasterWhateverItsDensity) {
  PictureInfo tagged = photo_of(1808, 1232);
  tagged.inches = Extent{3, 2};
  for (const PictureInfo& info :
       {photo_of(1232, 1808), tagged, raster_of(1232, 1808, {300, 300})}) {
    const Ticket ticket{.adjustments = {.offset_x = millimetres(1)}};
    EXPECT_EQ(place(info, postcard_canvas, ticket).picture, postcard_raster);
  }
  const Canvas square_paper{{1864, 1820}, {300, 300}, {32, 10, 1800, 1800}, {50, 30, 1764, 1760}};
  EXPECT_EQ(place(photo_of(1820, 1864), square_paper, {}).attitude, quarter_left);
}

TEST(Placement, APageOfThePapersSizeLosesNothingAndBleeds) {
  for (const PictureInfo& info :
       {raster_of(1181, 1748, {300, 300}), raster_of(1181, 874, {300, 150}),
        pdf_of(148 / 25.4, 100 / 25.4), photo_of(1181, 1748)}) {
    for (const Scaling scaling :
         {Scaling::automatic, Scaling::auto_fit, Scaling::fill, Scaling::fit, Scaling::none}) {
      const Placement placed = place(info, postcard_canvas, {.scaling = scaling});
      EXPECT_EQ(placed.picture, postcard_canvas.paper);
      EXPECT_EQ(placed.bleed, all_sides);
    }
  }
}

TEST(Placement, AFourBySixPageLosesOnlyItsExtraLengthOnAPostcard) {
  const Placement placed = place(pdf_of(4, 6), postcard_canvas, {});
  EXPECT_EQ(placed.picture, (PixelRect{25, 18, 1181, 1772}));
  EXPECT_EQ(placed.bleed, all_sides);
}

TEST(Placement, LetterAndA4AreFittedEvenToPaperOfNearlyTheirShape) {
  const Canvas five_by_seven{{1568, 2128}, {300, 300}, {34, 14, 1500, 2100}, {50, 30, 1468, 2068}};
  for (const Canvas& canvas : {postcard_canvas, five_by_seven}) {
    for (const PictureInfo& info :
         {pdf_of(8.5, 11), pdf_of(11.69, 8.27), raster_of(2550, 3300, {300, 300})}) {
      EXPECT_TRUE(contains(canvas.paper, place(info, canvas, {}).picture));
    }
  }
}

TEST(Placement, NoneAndAutoFitKeepTheTrueSize) {
  PictureInfo tagged = photo_of(600, 900);
  tagged.inches = Extent{1, 1.5};
  for (const Scaling scaling : {Scaling::none, Scaling::auto_fit}) {
    EXPECT_EQ(place(photo_of(601, 900), postcard_canvas, {.scaling = scaling}).picture,
              (PixelRect{315, 454, 601, 900}));
    EXPECT_EQ(place(tagged, postcard_canvas, {.scaling = scaling}).picture.width, 300);
  }
  EXPECT_EQ(place(photo_of(3000, 4000), postcard_canvas, {.scaling = Scaling::none}).picture.width,
            3000);
  EXPECT_EQ(
      place(photo_of(3000, 4000), postcard_canvas, {.scaling = Scaling::auto_fit}).picture.width,
      1157);
}

TEST(Placement, ARasterMadeForThePaperIsNeitherTurnedNorGivenMarginsAgain) {
  const Placement placed = place(raster_of(1181, 1748, {300, 300}), postcard_canvas,
                                 {.borderless = false, .orientation = Orientation::landscape});
  EXPECT_EQ(placed.attitude, Attitude{});
  EXPECT_EQ(placed.picture, postcard_canvas.paper);
  EXPECT_EQ(placed.window, postcard_canvas.safe);
}

TEST(Placement, APdfMadeForThePaperIsNotGivenMarginsAgain) {
  const Placement placed =
      place(pdf_of(100 / 25.4, 148 / 25.4), postcard_canvas, {.borderless = false});
  EXPECT_EQ(placed.picture, postcard_canvas.paper);
  EXPECT_EQ(placed.window, postcard_canvas.safe);
}

TEST(Placement, ForAnyPictureFitKeepsAllAndFillLeavesNoWhite) {
  std::minstd_rand random(1);
  const auto side = [&] {
    return 1 + static_cast<int>(random() % (random() % 4 == 0 ? 40 : 6000));
  };
  for (int round = 0; round < 2000; ++round) {
    const PictureInfo info =
        round % 2 == 0 ? photo_of(side(), side()) : raster_of(side(), side(), {300, 150});
    Ticket ticket{.borderless = round % 3 != 0,
                  .scaling = Scaling::fit,
                  .orientation = static_cast<Orientation>(round % 5)};
    const PixelRect area = ticket.borderless ? postcard_canvas.paper : postcard_canvas.safe;
    EXPECT_TRUE(contains(area, place(info, postcard_canvas, ticket).picture)) << round;

    ticket.scaling = Scaling::fill;
    const Placement filled = place(info, postcard_canvas, ticket);
    EXPECT_TRUE(ticket.borderless ? contains(filled.window, area) && filled.bleed == all_sides
                                  : filled.window == area && filled.bleed == Sides{})
        << round;
  }
}

TEST(PlacementOnAForm, APageKeepsItsTrueSizeFromTheTopOfTheForm) {
  const Ticket ticket{.adjustments = {.offset_x = millimetres(5)}};
  for (const PictureInfo& info :
       {pdf_of(8.5, 11), pdf_of(11, 8.5), raster_of(1530, 1980, {180, 180})}) {
    EXPECT_EQ(place(info, letter_form_canvas, ticket).picture, letter_form_canvas.paper);
  }
  EXPECT_EQ(place(pdf_of(8.5, 5.5), letter_form_canvas, ticket).picture,
            (PixelRect{-90, 0, 3060, 990}));
  EXPECT_EQ(place(pdf_of(8.5, 11.05), letter_form_canvas, ticket).picture.width, 3060);
}

TEST(PlacementOnAForm, APhotoOrAPageThatIsTooLongIsFittedToTheSafeArea) {
  EXPECT_EQ(place(photo_of(100, 100), letter_form_canvas, {}).picture,
            (PixelRect{0, 270, 2880, 1440}));
  EXPECT_EQ(place(pdf_of(8.5, 14), letter_form_canvas, {}).picture,
            (PixelRect{292, 45, 2295, 1890}));
}

TEST(PlacementOnAForm, APictureOfTheCanvasSizeIsTheCanvas) {
  const Placement placed = place(photo_of(2880, 1980), letter_form_canvas, {});
  EXPECT_EQ(placed.attitude, Attitude{});
  EXPECT_EQ(placed.picture, (PixelRect{0, 0, 2880, 1980}));
}

}  // namespace
}  // namespace imaging
}  // namespace ribbon

#include "imaging/frame.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "imaging/caption.h"
#include "imaging/geometry.h"
#include "imaging/overlay.h"
#include "testsuite/unit/imaging/pictures.h"
#include "testsuite/unit/support/random_image.h"

namespace ribbon::imaging {
namespace {

Image solid_artwork(PixelSize size, std::uint8_t gray) {
  Image artwork(size, artwork_channels, gray);
  std::ranges::fill(artwork.plane(opacity_plane), 255);
  return artwork;
}

void open_up(Image& artwork, PixelRect area, std::uint8_t opacity = 0) {
  fill(artwork, area, 255);
  for (int y = area.y; y < bottom_of(area); ++y)
    std::fill_n(&artwork.row(opacity_plane, y)[area.x], area.width, opacity);
}

TEST(Turning, MovesEachAreaWithItsPixels) {
  Image image({150, 70}, 1);
  const PixelRect mark{10, 20, 30, 5};
  fill(image, mark, 0);
  for (int turns = 0; turns < 4; ++turns) {
    Image expected(turned(image.size(), turns), 1);
    fill(expected, turned(mark, image.size(), turns), 0);
    EXPECT_EQ(turned(image, turns), expected) << turns;
    EXPECT_EQ(turned(expected, back(turns)), image) << turns;
  }
  EXPECT_EQ(turned(mark, image.size(), 1), (PixelRect{45, 10, 5, 30}));
}

TEST(FrameWindow, SpansTheLargeOpeningsAndNotTheRoundedCorners) {
  Image artwork = solid_artwork({200, 600}, 90);
  open_up(artwork, {0, 0, 8, 8});
  open_up(artwork, {192, 592, 8, 8});
  for (const int top : {20, 180, 340}) open_up(artwork, {20, top, 160, 140});
  EXPECT_EQ(find_window(artwork), (PixelRect{19, 19, 162, 462}));
}

TEST(FrameWindow, JoinsTheArmsOfOneOpeningAndItsSoftEdge) {
  Image artwork = solid_artwork({200, 200}, 90);
  open_up(artwork, {20, 20, 3, 100}, 200);
  open_up(artwork, {170, 10, 3, 110}, 200);
  open_up(artwork, {20, 120, 153, 50});
  EXPECT_EQ(find_window(artwork), (PixelRect{19, 9, 155, 162}));
}

TEST(FrameWindow, IsNotFoundInASpeckOrInAVeil) {
  Image artwork = solid_artwork({200, 200}, 90);
  EXPECT_EQ(find_window(artwork), std::nullopt);
  open_up(artwork, {10, 10, 180, 180}, 200);
  open_up(artwork, {50, 50, 10, 10});
  EXPECT_EQ(find_window(artwork), std::nullopt);
}

TEST(FittedFrame, KeepsItsHeadAndFootOnPaperOfAnyShapeAndRunsIntoTheBleed) {
  const Canvas& canvas = testing::postcard_canvas;
  for (const int height : {1100, 1748, 2400}) {
    Image artwork = solid_artwork({1181, height}, 90);
    const PixelRect window{100, 120, 981, height - 420};
    open_up(artwork, window);
    const Frame frame = fit_frame({artwork, window}, canvas);
    ASSERT_EQ(frame.artwork.size(), canvas.size);
    EXPECT_EQ(frame.window, (PixelRect{125, 150, 981, 1748 - 420})) << height;
    Image expected = solid_artwork(canvas.size, 90);
    open_up(expected, frame.window);
    EXPECT_TRUE(frame.artwork == expected) << height;
  }
}

TEST(FittedFrame, HasAWindowToTheRastersEdgeWhereItHasNoBorder) {
  Canvas canvas = testing::postcard_canvas;
  canvas.paper.x = -20;
  Image artwork = solid_artwork({1181, 1748}, 90);
  open_up(artwork, {0, 0, 1181, 1500});
  EXPECT_EQ(fit_frame({artwork, {0, 0, 1181, 1500}}, canvas).window, (PixelRect{0, 0, 1232, 1530}));
}

TEST(Overlay, BlendsAsAnOrdinaryAlphaChannelDoes) {
  const Image colors = testing::random_image({100, 20}, 4, 1);
  Image artwork = colors;
  std::fill_n(artwork.plane(opacity_plane).begin(), 870, 0);
  Image picture({100, 20}, 3);
  for (int c = 0; c < 3; ++c) std::ranges::reverse_copy(colors.plane(c), picture.plane(c).begin());
  const auto over = [&](int c, std::size_t at, double below) {
    const double opacity = artwork.plane(opacity_plane)[at] / 255.0;
    return colors.plane(c)[at] * opacity + below * (1 - opacity);
  };
  for (int c = 0; c < 3; ++c) {
    for (std::size_t at = 0; at < 2000; ++at)
      artwork.plane(c)[at] = static_cast<std::uint8_t>(std::lround(over(c, at, 255)));
  }
  Image framed = picture;
  Overlay(artwork).lay_over(framed);
  for (int c = 0; c < 3; ++c) {
    for (std::size_t at = 0; at < 2000; ++at)
      ASSERT_NEAR(framed.plane(c)[at], over(c, at, picture.plane(c)[at]), 1);
  }
}

TEST(CaptionBox, TakesThePlainPartOfAFootAndOtherwiseThePhoto) {
  const Canvas& canvas = testing::postcard_canvas;
  Frame frame{solid_artwork(canvas.size, 200), {100, 100, 1000, 1300}};
  open_up(frame.artwork, frame.window);
  fill(frame.artwork, {400, 1430, 400, 120}, 0);  // The couple's names.
  const PixelRect below_names = caption_box(canvas, frame);
  EXPECT_GE(below_names.y, 1550);
  EXPECT_EQ(overlap(below_names, canvas.safe), below_names);

  fill(frame.artwork, {400, 1580, 400, 120}, 0);
  const PixelRect on_photo = caption_box(canvas, frame);
  EXPECT_EQ(overlap(on_photo, frame.window), on_photo);
  EXPECT_GT(on_photo.y, 1250);
}

TEST(CaptionInk, ShowsOnWhiteOnBlackAndOnAPicture) {
  Image letters({200, 64}, 1, 0);
  fill(letters, {90, 20, 20, 20}, 255);
  const auto ink_and_surround = [&](Image ground) {
    ink_letters(letters, 0, 0, ground);
    return std::pair<int, int>(ground.row(1, 30)[100], ground.row(1, 30)[89]);
  };
  EXPECT_EQ(ink_and_surround(Image({200, 64}, 3, 250)), std::pair(0, 250));
  EXPECT_EQ(ink_and_surround(Image({200, 64}, 3, 30)), std::pair(255, 30));
  EXPECT_EQ(ink_and_surround(testing::random_image({200, 64}, 3, 2)), std::pair(255, 0));
}

}  // namespace
}  // namespace ribbon::imaging

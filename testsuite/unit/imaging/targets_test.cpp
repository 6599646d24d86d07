#include "imaging/targets.h"

#include <gmock/gmock.h>

#include "testsuite/unit/imaging/pictures.h"

namespace ribbon::imaging {
namespace {

/// The first dark pixel from the left, in the row of the left ruler's mark number `mark`.
int left_bar(const Image& target, const Canvas& canvas, int mark) {
  const double along_mm = (mark - 3.25) * 4.4;
  const int y =
      canvas.paper.y + canvas.paper.height / 2 + millimetres(along_mm).dots(canvas.resolution.y);
  const ByteView row = target.row(0, y);
  return static_cast<int>(std::find_if(row.begin(), row.end(), [](int v) { return v < 128; }) -
                          row.begin());
}

TEST(AlignmentTarget, HasItsZeroBarOnThePapersEdgeAndFollowsTheOffsets) {
  const Canvas& canvas = testing::postcard_canvas;
  const Image target = alignment_target(canvas, {});
  EXPECT_EQ(target.size(), canvas.size);
  EXPECT_NEAR(left_bar(target, canvas, 2), canvas.paper.x, 1);
  EXPECT_NEAR(left_bar(target, canvas, 5), canvas.paper.x + millimetres(3).dots(300), 1);
  const Image shifted = alignment_target(canvas, {.adjustments = {.offset_x = millimetres(0.5)}});
  EXPECT_NEAR(left_bar(shifted, canvas, 2), canvas.paper.x + 6, 1);
}

TEST(AlignmentTarget, OnAFormStartsAtTheFirstMillimetreTheHeadReachesAndHasNoGrays) {
  const Canvas& canvas = testing::letter_form_canvas;
  const Image target = alignment_target(canvas, {});
  ASSERT_EQ(target.channels(), 1);
  EXPECT_NEAR(left_bar(target, canvas, 0), canvas.paper.x + millimetres(7).dots(360), 1);
  const ByteView dots = target.plane(0);
  EXPECT_TRUE(std::all_of(dots.begin(), dots.end(), [](int v) { return v == 0 || v == 255; }));
}

TEST(TestPicture, HasTheSunAtTheTopLeftAndRedAsItsFirstPatch) {
  const Image picture = test_picture({300, 200});
  const auto at = [&](int x, int y) {
    return std::array<int, 3>{picture.row(0, y)[x], picture.row(1, y)[x], picture.row(2, y)[x]};
  };
  EXPECT_THAT(at(60, 36), ::testing::ElementsAre(255, 214, 74));
  EXPECT_THAT(at(45, 159), ::testing::ElementsAre(255, 0, 0));
}

}  // namespace
}  // namespace ribbon::imaging

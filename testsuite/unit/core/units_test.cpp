#include "core/units.h"

#include <gtest/gtest.h>

namespace ribbon {
namespace {

TEST(Length, RoundsToTheNearestDotOnBothSidesOfZero) {
  EXPECT_EQ(millimetres(100).dots(300), 1181);
  EXPECT_EQ(millimetres(54).dots(300), 638);
  EXPECT_EQ(millimetres(-54).dots(300), -638);
  EXPECT_EQ(inches(22).dots(360), 7920);
}

}  // namespace
}  // namespace ribbon

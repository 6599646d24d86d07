#include "ipp/holds.h"

#include <gtest/gtest.h>

#include "core/error.h"

namespace ribbon::ipp {
namespace {

/// In central Europe, where the clocks go forward in the night to Sunday, 29 March 2026.
std::time_t march(int day, int hour, int minute = 0) {
  setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1);
  tzset();
  std::tm time{.tm_min = minute,
               .tm_hour = hour,
               .tm_mday = day,
               .tm_mon = 2,
               .tm_year = 126,
               .tm_isdst = -1};
  return mktime(&time);
}

TEST(Holds, APeriodThatHasBegunHoldsNothing) {
  EXPECT_FALSE(hold_for("day-time", march(25, 17, 59)).held);
  EXPECT_FALSE(hold_for("night", march(25, 5)).held);
  EXPECT_FALSE(hold_for("weekend", march(29, 23)).held);
}

TEST(Holds, AJobWaitsForThePeriodsStartInLocalTime) {
  EXPECT_EQ(hold_for("evening", march(25, 9, 30)).until, march(25, 18));
  EXPECT_EQ(hold_for("second-shift", march(25, 9, 30)).until, march(25, 16));
  EXPECT_EQ(hold_for("third-shift", march(25, 9, 30)).until, march(26, 0));
  EXPECT_EQ(hold_for("weekend", march(25, 9, 30)).until, march(28, 0));
  EXPECT_EQ(hold_for("day-time", march(28, 22)).until, march(29, 6));
}

TEST(Holds, ATimeOfDayIsTheNextOneInUtc) {
  EXPECT_EQ(hold_for("12:30", march(25, 9)).until, march(25, 13, 30));
  EXPECT_EQ(hold_for("07:00:00", march(25, 9)).until, march(26, 8));
  EXPECT_THROW(hold_for("25:00", march(25, 9)), OptionError);
}

}  // namespace
}  // namespace ribbon::ipp

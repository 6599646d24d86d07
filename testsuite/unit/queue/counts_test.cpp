// What is counted: a printer's sheets, a ribbon's, and a guest's.

#include "queue/counts.h"

#include <gtest/gtest.h>

#include "core/refusal.h"
#include "queue/intake/allowance.h"
#include "queue/sheet_limit_reached.h"

namespace ribbon::queue {
namespace {

using namespace std::chrono_literals;

int left_after(const std::vector<Status>& statuses) {
  Counts counts;
  counts.watch_ribbon({.loaded_media = {{"postcard"}}});
  counts.add(30);
  for (const Status& status : statuses) counts.watch_ribbon(status);
  EXPECT_EQ(counts.sheets_printed, 30);
  return counts.estimate(36).prints_left;
}

TEST(Counts, OnlyANewRibbonStartsTheEstimateAfresh) {
  const Status well{.loaded_media = {{"postcard"}}};
  const Status used_up{{Reason::marker_supply_empty}, true};
  const Status off{{Reason::offline}, true};
  EXPECT_EQ(left_after({used_up, off, well}), 36);
  EXPECT_EQ(left_after({{.loaded_media = {{"card"}}}}), 36);
  EXPECT_EQ(left_after({used_up, off}), 6);
  EXPECT_EQ(left_after({{{Reason::media_empty}, true}, off, well}), 6);
  EXPECT_EQ(left_after({{{Reason::media_jam, Reason::marker_supply_empty}, true}, well}), 6);
}

TEST(Counts, AnEstimateIsLowAtATenthOrThreeAndNeverNegative) {
  EXPECT_FALSE(Counts{.sheets_on_ribbon = 32}.estimate(36).low);
  EXPECT_TRUE(Counts{.sheets_on_ribbon = 33}.estimate(36).low);
  EXPECT_TRUE(Counts{.sheets_on_ribbon = 360}.estimate(400).low);
  EXPECT_EQ(Counts{.sheets_on_ribbon = 40}.estimate(36).prints_left, 0);
}

/// With a limit of 5, after 2 sheets 50 minutes ago and 2 more 10 minutes ago.
std::optional<SheetLimitReached> refusal_of(int sheets) {
  try {
    check_guest_sheets(5, {{10min, 2}, {50min, 2}, {70min, 5}}, sheets);
    return std::nullopt;
  } catch (const SheetLimitReached& refusal) {
    return refusal;
  }
}

TEST(Allowance, ARefusalSaysWhenThisJobWouldBeTaken) {
  EXPECT_FALSE(refusal_of(1));
  EXPECT_EQ(refusal_of(3).value().facts().wait, 10min);
  EXPECT_EQ(refusal_of(4).value().facts().wait, 50min);
  EXPECT_EQ(refusal_of(6).value().facts().wait, std::nullopt);
  EXPECT_STREQ(refusal_of(2).value().what(),
               "The owner allows each guest 5 sheets an hour: you can print 1 now, or this job's 2 "
               "in 10 minutes.");
}

}  // namespace
}  // namespace ribbon::queue

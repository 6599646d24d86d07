#include "drivers/common/finished_sheets.h"

#include <gtest/gtest.h>

#include "core/error.h"
#include "testsuite/unit/support/test_feed.h"

namespace ribbon {
namespace {

TEST(FinishedSheets, GoToTheirFeedOrWaitForIt) {
  testing::TestFeed feed({});
  feed.add(RawPage{}, 3);
  FinishedSheets finished;
  finished.add({77, 1});
  finished.add({feed.key, 2});
  EXPECT_FALSE(finished.credit());
  EXPECT_TRUE(finished.credit({nullptr, &feed}));
  EXPECT_FALSE(finished.credit({&feed}));
  EXPECT_EQ(feed.done, 2);
  EXPECT_EQ(finished.jobs(), std::vector<std::uint64_t>{77});
}

TEST(FinishedSheets, AreEachCreditedOnceEvenIfOneCreditThrows) {
  std::vector<JobSheets> late;
  FinishedSheets finished;
  finished.on_late_sheets([&](std::uint64_t key, int count) {
    late.push_back({key, count});
    if (key == 1) throw Interrupted();
  });
  finished.add({1, 1});
  finished.add({2, 2});
  EXPECT_THROW(finished.credit(), Interrupted);
  finished.credit();
  EXPECT_EQ(late, (std::vector<JobSheets>{{1, 1}, {2, 2}}));
  EXPECT_TRUE(finished.jobs().empty());
}

}  // namespace
}  // namespace ribbon

#include "access/claim.h"

#include <gtest/gtest.h>

#include <set>

#include "core/refusal.h"
#include "testsuite/unit/support/manual_clock.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::access {
namespace {

TEST(Claim, AskingAllDayCostsFewSheetsAndAllHaveOneCode) {
  const testing::ScratchDirectory directory;
  testing::ManualClock clock;
  Claim claim(directory.path(), clock, [](LogLevel, std::string_view) {});
  std::multiset<std::string> sheets;
  for (int minute = 0; minute < 24 * 60; ++minute) {
    try {
      claim.print_code([&](const std::string& code) { sheets.insert(code); });
    } catch (const Refusal& refusal) {
      EXPECT_EQ(refusal.cause(), Refusal::Cause::too_many);
    }
    if (minute == 3) {
      EXPECT_EQ(sheets.size(), 3U);
    }
    clock.sleep(std::chrono::minutes(1), {});
  }
  EXPECT_EQ(sheets.size(), 28U);
  EXPECT_EQ(sheets.count(*sheets.begin()), sheets.size());
}

}  // namespace
}  // namespace ribbon::access

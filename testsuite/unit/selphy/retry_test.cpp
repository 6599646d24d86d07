// How often a printer that cannot print is fed and reset.

#include <gmock/gmock.h>

#include "drivers/selphy/encoder.h"
#include "testsuite/unit/selphy/bench.h"

namespace ribbon::selphy {
namespace {

bool is_reset(ByteView bytes) { return std::ranges::equal(bytes, reset_command); }

TEST(Retry, AnHourWithoutPaperCostsAtMostSeventyFeedsAndResetsOnEveryModel) {
  for (const std::string& model : every_model()) {
    Bench bench(model, 1);
    bench.strike("paper-out", 1h);
    bench.print();
    EXPECT_TRUE(printed_once(bench)) << model;
    EXPECT_LE(bench.feeds(), 70) << model;
    EXPECT_LE(bench.resets(), 70) << model;
    EXPECT_LT(bench.environment.time.elapsed(), 1h + 3min) << model;
  }
}

TEST(Retry, NoOtherFaultCostsMore) {
  for (const char* model : one_of_each) {
    for (const Choice& fault : Bench(model, 0).printer->faults()) {
      Bench bench(model, 1);
      bench.environment.current_fault = fault.keyword;
      bench.print_for(10min);
      EXPECT_LE(bench.feeds(), 13) << model << " " << fault.keyword;
      EXPECT_LE(bench.resets(), 14) << model << " " << fault.keyword;
    }
  }
}

TEST(Retry, ARunOfJobsCostsNoMoreThanOne) {
  for (const char* model : one_of_each) {
    Bench bench(model, 1);
    bench.environment.current_fault = "paper-out";
    for (; bench.environment.time.elapsed() < 1h; ++bench.feed.key) {
      bench.print_for(5s);
      bench.conversation->withdraw(bench.link);
      bench.poll();
    }
    EXPECT_LE(bench.feeds(), 70) << model;
    EXPECT_LE(bench.resets(), 70) << model;
  }
}

TEST(Retry, AResetThatTakesEffectLateDoesNotPassForACure) {
  Bench bench("cp760", 1);
  bench.cable.swallows = [&](ByteView bytes) {
    if (!is_reset(bytes)) return false;
    bench.environment.time.after(2s, [&] { bench.printer->write_some(reset_command, 1s, {}); });
    return true;
  };
  bench.environment.current_fault = "paper-out";
  bench.print_for(1h);
  EXPECT_THAT(bench.feeds(), ::testing::AllOf(::testing::Gt(30), ::testing::Le(70)));
}

TEST(Retry, WaitsGrowFromTenSecondsToSixty) {
  Bench bench("cp760", 1, 0);
  std::vector<long> seconds;
  bench.cable.after_write = [&] {
    seconds.resize(bench.feeds(), static_cast<long>(bench.environment.time.elapsed() / 1s));
  };
  bench.environment.current_fault = "paper-out";
  bench.print_for(200s);
  EXPECT_THAT(seconds, ::testing::ElementsAre(0, 10, 30, 70, 130, 190));
}

TEST(Retry, NothingFeedsForASecondAfterTheTrayGoesIn) {
  Bench bench("cp760", 1);
  bench.strike("no-tray", 1min);
  bench.environment.time.after(1min + 900ms, [&] { EXPECT_EQ(bench.feeds(), 0); });
  bench.environment.time.after(1min + 1300ms, [&] { EXPECT_EQ(bench.feeds(), 1); });
  bench.print();
  EXPECT_TRUE(printed_once(bench));
}

TEST(Retry, TheOwnerCanEndAWait) {
  for (const char* model : {"cp10", "cp760", "cp1300"}) {
    Bench bench(model, 1, 1, card,
                model == std::string("cp1300") ? Options{{"refill", "reset"}} : Options{});
    bench.strike("misfeed", 140s);
    bench.environment.time.after(141s, [&] { bench.owner.try_now = true; });
    bench.print();
    EXPECT_TRUE(printed_once(bench)) << model;
    EXPECT_LT(bench.environment.time.elapsed(), 141s + 45s) << model;
  }
}

TEST(Retry, ALaterModelIsLeftToGoOnByItselfAndIsResetOnlyIfItDoesNot) {
  for (const char* fault : {"paper-out", "ribbon-out", "no-tray"}) {
    for (const std::string refill : {"resume", "reset"}) {
      SCOPED_TRACE(refill + " after " + fault);
      Bench bench("cp1300", 1, 1, card, {{"refill", refill}});
      bench.strike(fault, 10min);
      bench.print();
      EXPECT_TRUE(printed_once(bench));
      EXPECT_EQ(bench.resets(), refill == "resume" ? 0 : 1);
      EXPECT_EQ(bench.cable.written / bench.bytes_of_planes(), refill == "resume" ? 1U : 2U);
    }
  }
}

TEST(Retry, AnIdlePrinterIsResetOnceAtMost) {
  for (const char* model : one_of_each) {
    for (const Choice& fault : Bench(model, 0).printer->faults()) {
      Bench bench(model, 0);
      bench.environment.current_fault = fault.keyword;
      for (int second = 0; second < 600; ++second) bench.poll();
      EXPECT_LE(bench.resets(), 1) << model << " " << fault.keyword;
    }
  }
}

TEST(Retry, AnEmptyTrayShowsBetweenJobsUntilTheNextTryIsDue) {
  Bench bench("cp10", 1);
  bench.environment.current_fault = "paper-out";
  bench.print_for(1s);
  EXPECT_THAT(bench.poll().reasons, ::testing::ElementsAre(Reason::media_empty));
  bench.environment.time.sleep(10s, {});
  EXPECT_FALSE(bench.poll().blocked);
}

TEST(Retry, AnEs3ThatTurnedDownOneSizeTriesAnotherAtOnce) {
  Bench bench("es3", 1);
  testing::TestFeed other(ticket_for(bench.driver, postcard));
  other.key = 2;
  other.add(Image(bench.driver.canvas(other.ticket()).size, 3));
  bench.environment.time.after(1s, [&] { other.stop = true; });
  bench.conversation->print(bench.link, other);
  EXPECT_THAT(other.reports.back().reasons, ::testing::ElementsAre(Reason::media_needed));

  bench.environment.time.after(200ms, [&] { EXPECT_EQ(bench.feeds(), 2); });
  bench.print();
  EXPECT_TRUE(printed_once(bench));
  for (const Status& status : bench.feed.reports) EXPECT_FALSE(status.blocked);
}

}  // namespace
}  // namespace ribbon::selphy

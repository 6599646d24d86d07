// Every sheet comes out once, whatever goes wrong and whatever the printer does about it.

#include <random>

#include "testsuite/unit/dnp/bench.h"

namespace ribbon::dnp {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::UnorderedElementsAreArray;

/// Each sheet came out once. Only where the manual says that the printer cannot confirm a sheet may
/// it be missing, and then the user has been told which.
void expect_each_once(Bench& bench, bool may_doubt) {
  bench.poll_for(1min);
  std::vector<int> accounted = bench.tray.shades;
  for (const int sheet : bench.credited_unseen) {
    EXPECT_TRUE(may_doubt) << sheet;
    EXPECT_TRUE(bench.was_told("sheet " + std::to_string(sheet))) << sheet;
    if (std::count(accounted.begin(), accounted.end(), sheet) == 0) accounted.push_back(sheet);
  }
  EXPECT_THAT(accounted, UnorderedElementsAreArray(bench.all_sheets()));
  for (const Bench::Job& job : bench.jobs) EXPECT_EQ(job.remaining(), 0) << job.error;
  EXPECT_FALSE(bench.notes.text);
}

TEST(DnpRecovery, AFaultAtAnyMomentCostsNoSheetAndRepeatsNone) {
  const std::array<std::string, 8> faults{"paper-out", "jam",        "unplugged",  "power-off",
                                          "kill",      "cover-open", "ribbon-out", "no-scrap-box"};
  std::minstd_rand random(28);
  for (int round = 0; round < std::max(long_rounds(), 1); ++round) {
    for (const Options& unknowns : all_unknowns()) {
      const std::string& fault = faults.at(random() % faults.size());
      const bool pairs = random() % 3 == 0;
      const Duration when = 4s + 1ms * (random() % 40'000);
      const Duration length = 1s + 1ms * (random() % 40'000);
      SCOPED_TRACE(::testing::Message() << spelled(unknowns) << fault << (pairs ? ", pairs" : "")
                                        << " at " << when / 1ms << " for " << length / 1ms);
      Bench bench("dnp_ds-rx1", unknowns, pairs ? size_6x8 : size_4x6);
      bench.add(1);
      bench.add(pairs ? 4 : 2);
      bench.add(1);
      bench.downtime = length;
      if (fault == "kill") {
        bench.at(when, [] { throw Killed(); });
      } else {
        bench.fault(when, fault, length);
      }
      bench.print();
      // A counter that steps at the start says the same of a finished and of a ruined last panel.
      expect_each_once(bench, fault == "power-off" && unknowns.at("counter-steps") == "start");
    }
  }
}

TEST(DnpRecovery, AfterARefillNothingIsSentAgainToAPrinterThatResumes) {
  Bench bench("dnp_ds-rx1");
  bench.add(3);
  bench.fault(5s, "paper-out", 6min);
  bench.at(5min, [&] { EXPECT_EQ(bench.jobs[0].done, 1); });
  bench.print();
  EXPECT_THAT(bench.size_codes, ElementsAre(2, 2, 2));
  EXPECT_THAT(bench.messages, ElementsAre("media-empty: The paper is used up (status 1100): fit a "
                                          "new paper roll and ribbon."));
  expect_each_once(bench, false);
}

TEST(DnpRecovery, AtTheRibbonsEndOnlyOnePanelWaitsInThePrinter) {
  Bench bench("dnp_ds-rx1", {{"prints-left", "2"}});
  for (int job = 0; job < 5; ++job) bench.add();
  bench.at(4min, [&] { EXPECT_THAT(bench.conversation->unsettled_jobs(), ElementsAre(3)); });
  bench.fault(5min, "ribbon-out", 1s);
  bench.print();
  EXPECT_TRUE(bench.was_told("marker-supply-empty"));
  EXPECT_FALSE(bench.was_told("media-needed"));
  expect_each_once(bench, false);
}

TEST(DnpRecovery, ABrokenTransferIsSentAgainAndAPrinterThatWaitsForItsRestAsksForAPowerCycle) {
  for (const std::string habit : {"drop", "keep"}) {
    Bench bench("dnp_ds-rx1", {{"partial-job", habit}});
    bench.add(3);
    bench.on_write = [&, cut = false]() mutable {
      if (bench.bytes_written < 10'000'000 || std::exchange(cut, true)) return;
      bench.fault(0s, "unplugged", 2s);
    };
    if (habit == "keep") bench.fault(2min, "power-off", 3s);
    bench.print();
    EXPECT_EQ(bench.was_told("interrupted print: switch it off and on"), habit == "keep");
    expect_each_once(bench, false);
  }
}

TEST(DnpRecovery, BadRepliesTheUpdateModeAndWrongMediaAreNamedAndLoseNoJob) {
  for (const auto& [fault, words] : {std::pair{"garbled-replies", "makes no sense"},
                                     {"short-replies", "is cut short"},
                                     {"update-mode", "firmware-update mode"},
                                     {"wrong-media", "needs 4x6, 6x8 or 6x9 media"}}) {
    SCOPED_TRACE(fault);
    Bench bench("dnp_ds-rx1");
    bench.add(2);
    bench.tray.current_fault = fault;
    bench.at(1min, [&] { bench.tray.current_fault.clear(); });
    bench.print();
    EXPECT_TRUE(bench.was_told(words));
    expect_each_once(bench, false);
  }
}

TEST(DnpRecovery, ARefillWithOtherMediaLosesNoJob) {
  Bench bench("dnp_ds-rx1");
  bench.add(2);
  bench.at(5s, [&] { bench.tray.current_fault = "paper-out"; });
  bench.fault(1min, "wrong-media", 1min);
  bench.print();
  EXPECT_TRUE(bench.was_told("status 1500"));
  expect_each_once(bench, false);
}

TEST(DnpRecovery, APanelThatThePrinterCallsBadFailsItsJobAndNoOther) {
  Bench bench("dnp_ds-rx1", {{"after-error", "drop-all"}});
  bench.add();
  bench.fault(3s, "error-1600", 5s);
  bench.at(4s, [&] { bench.add(); });
  bench.print();
  EXPECT_THAT(bench.jobs[0].error, HasSubstr("rejected"));
  EXPECT_THAT(bench.tray.shades, ElementsAre(2));
}

TEST(DnpRecovery, APrinterThatSwallowsJobsGetsThreeAndThenWaitsForTheOwner) {
  Bench bench("dnp_ds-rx1", {{"ignored-jobs", "3"}});
  bench.add();
  bench.at(4min, [&] {
    EXPECT_EQ(bench.size_codes.size(), 3U);
    bench.try_now = true;
  });
  bench.print();
  EXPECT_TRUE(bench.was_told("does not make them"));
  expect_each_once(bench, false);
}

TEST(DnpRecovery, AStallIsReportedAndNothingIsSentAgain) {
  Bench bench("dnp_ds-rx1");
  bench.add();
  bench.fault(5s, "stall", 6min);
  bench.print();
  EXPECT_TRUE(bench.was_told("come to a halt"));
  expect_each_once(bench, false);
}

TEST(DnpRecovery, AShutdownDoesNotWaitForAStalledPrinterAndTheNextRunTakesOver) {
  Bench bench("dnp_ds-rx1");
  Bench::Job& job = bench.add(2);
  bench.fault(5s, "stall", 1min);
  bench.at(6s, [&] { job.stop = StopCause::shutdown; });
  bench.print();
  EXPECT_LT(bench.tray.time.elapsed(), 50s);
  job.stop.reset();
  bench.restart();
  bench.print();
  expect_each_once(bench, false);
}

TEST(DnpRecovery, AHeldPanelIsLetGoOnlyIfItIsAloneAndThePrinterShowsThatItObeyed) {
  for (const auto& [sheets, habit, released] :
       {std::tuple{1, "obey", true}, {1, "ignore", false}, {2, "obey", false}}) {
    Bench bench("dnp_ds-rx1", {{"cancel", habit}});
    Bench::Job& job = bench.add(sheets);
    bench.fault(5s, "jam", 1min);
    bench.at(10s, [&] { job.stop = StopCause::pause; });
    bench.print();
    for (int tries = 0; tries < 3; ++tries) bench.conversation->withdraw(bench.link);
    EXPECT_EQ(bench.conversation->unsettled_jobs().empty(), released);
    EXPECT_EQ(bench.tray.figures["cancels"], sheets == 1 ? 1 : 0);
    bench.poll_for(3min);
    EXPECT_EQ(std::ssize(bench.tray.shades), released ? 0 : sheets);
    EXPECT_EQ(job.done, released ? 0 : sheets);
  }
}

TEST(DnpRecovery, AnotherPrinterOnTheCableGetsTheSheetsWhateverItsCounter) {
  Bench bench("dnp_ds-rx1");
  bench.add(2);
  bench.fault(5s, "unplugged", 10s);
  bench.at(6s, [&] {
    bench.printer = simulators::make_dnp(
        "dnp_ds-rx1", {.others = {{"serial", "B"}, {"draw", "false"}}}, bench.tray);
  });
  bench.print();
  expect_each_once(bench, false);
}

}  // namespace
}  // namespace ribbon::dnp

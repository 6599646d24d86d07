#include <gmock/gmock.h>

#include <cstdlib>
#include <random>

#include "testsuite/unit/selphy/bench.h"

namespace ribbon::selphy {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// The faults that the model shows whenever it is asked to print, and that a person cures.
std::vector<std::string> curable_faults(const Bench& bench) {
  std::vector<std::string> names;
  for (const Choice& fault : bench.printer->faults()) {
    if (fault.keyword != "stall" && fault.keyword != "ribbon-snag") names.push_back(fault.keyword);
  }
  return names;
}

TEST(Conversation, PrintsTwoSheetsOnEveryModel) {
  for (const std::string& name : every_model()) {
    Bench bench(name, 2);
    bench.print();
    EXPECT_TRUE(printed_once(bench)) << name;
    EXPECT_EQ(bench.feeds(), 2) << name;
    EXPECT_EQ(bench.resets(), 0) << name;
    EXPECT_GE(bench.cable.shortest_timeout, 15s) << name;
  }
}

TEST(Conversation, PrintsOnTheBlackAndWhiteCassette) {
  for (const char* model : {"es1", "es2", "es3", "es40"}) {
    Bench bench(model, 2, 1, postcard);
    bench.feed.job_ticket.driver_options["cassette"] = "black-and-white";
    bench.print();
    EXPECT_TRUE(printed_once(bench)) << model;
    EXPECT_EQ(bench.environment.sheets.at(0).channels(), 1);
    EXPECT_LT(bench.environment.time.elapsed(), 40s);
  }
}

TEST(Conversation, ReportsLoadedMediaWhereThePrinterTells) {
  EXPECT_EQ(Bench("es40", 0).poll().loaded_media, std::vector<std::string>{card});
  EXPECT_EQ(Bench("es3", 0).poll().loaded_media, std::nullopt);
}

TEST(Conversation, NamesTheLoadedAndTheWantedMediaAndSendsNothing) {
  Bench bench("cp760", 1);
  bench.environment.current_fault = "wrong-media";
  bench.environment.time.after(10s, [&] { bench.feed.stop = true; });
  bench.print();
  EXPECT_THAT(bench.feed.reports.back().message,
              AllOf(HasSubstr("holds Postcard"), HasSubstr("needs Card")));
  EXPECT_THAT(bench.feed.reports.back().reasons, ElementsAre(Reason::media_needed));
  EXPECT_EQ(bench.feed.reports.back().loaded_media, std::vector<std::string>{postcard});
  EXPECT_EQ(bench.cable.written, 0U);
  EXPECT_LE(bench.environment.time.elapsed(), 10100ms);
}

TEST(Conversation, ShowsFaultsWhileIdleAndDropsThemAtTheNextPoll) {
  for (const char* model : {"es1", "es2", "es3", "es40", "cp760", "cp790", "cp1300"}) {
    Bench bench(model, 0);
    bench.poll();
    bench.environment.current_fault = "cover-open";
    EXPECT_TRUE(bench.poll().blocked) << model;
    bench.environment.current_fault = "";
    EXPECT_THAT(bench.poll().reasons, IsEmpty()) << model;
  }
}

TEST(Conversation, GivesALaterModelAnAttemptWhateverItShowsWhileIdle) {
  for (const char* idle : {"old-error", "no-tray"}) {
    Bench bench("cp1300", 2, 1, card, {{"idle", idle}});
    const Status status = bench.poll();
    EXPECT_FALSE(status.blocked || status.reasons.empty()) << idle;
    EXPECT_EQ(status.loaded_media, std::vector<std::string>{card}) << idle;
    bench.print();
    EXPECT_TRUE(printed_once(bench)) << idle;
    EXPECT_EQ(bench.resets(), 0) << idle;
  }
}

TEST(Conversation, ShowsARibbonChangeOnceHoweverOftenItTries) {
  for (const char* model : {"es1", "es2", "es3", "cp10", "cp760", "cp790", "cp1300"}) {
    Bench bench(model, 1);
    bench.strike("ribbon-out", 5min);
    bench.print();
    int changes = 0;
    bool was_out = false;
    for (const Status& status : bench.feed.reports) {
      const bool out =
          std::count(status.reasons.begin(), status.reasons.end(), Reason::marker_supply_empty) > 0;
      if (std::exchange(was_out, out) && !out) ++changes;
    }
    EXPECT_EQ(changes, 1) << model;
  }
}

TEST(Conversation, CountsTheSheetThatEmptiedTheCassetteWhileTheCableWasOut) {
  Bench bench("es2", 1);
  bench.once_written(bench.bytes_of_planes(), [&] {
    bench.environment.current_fault = "unplugged";
    bench.environment.time.after(60s, [&] { bench.environment.current_fault = "paper-out"; });
  });
  bench.print();
  EXPECT_TRUE(printed_once(bench));
}

TEST(Conversation, CarriesOnWithTheSameSheetAfterAnUnplugBetweenPlanes) {
  Bench bench("es3", 1);
  bench.strike_after(5s, "unplugged", 30s);
  bench.print();
  EXPECT_TRUE(printed_once(bench));
  EXPECT_LT(bench.cable.written, bench.bytes_of_planes() + 100);
}

TEST(Conversation, WaitsForAPersonOnceABadCableHasCostFiveSheets) {
  Bench bench("cp760", 1);
  int cuts = 0;
  bench.cable.after_write = [&] {
    if (bench.cable.written < 100000) return;
    bench.cable.written = 0;
    bench.strike("unplugged", 1s);
    ++cuts;
  };
  bench.environment.time.after(10min, [&] { bench.feed.stop = true; });
  bench.print();
  EXPECT_EQ(cuts, 5);
  EXPECT_THAT(bench.feed.reports.back().message, HasSubstr("Stopped after 5 failed sheets"));
}

TEST(Conversation, TakesATrayPulledOutAndPutBackAsLeaveToTryAgain) {
  Bench bench("cp760", 1);
  bench.environment.current_fault = "ribbon-snag";
  bench.strike_after(5min, "no-tray", 3s);
  bench.print();
  EXPECT_TRUE(printed_once(bench));
}

TEST(Conversation, GivesUpOnALockedPrinterWithAdvice) {
  Bench bench("cp760", 1);
  bench.printer->write_some(hex("12 34"), 1s, {});
  EXPECT_THAT([&] { bench.conversation->print(bench.link, bench.feed); },
              ::testing::ThrowsMessage<TransportError>(HasSubstr("switch it off and on")));
}

TEST(Conversation, FindsTheEmptyTrayOfACp10ThatNeverTakesItsYellow) {
  Bench bench("cp10", 1);
  bench.strike("paper-out", 20s);
  bench.once_written(1, [&] { bench.cable.piece = 0; });
  bench.environment.time.after(15s, [&] { bench.cable.piece = 65536; });
  bench.environment.time.after(19s, [&] {
    EXPECT_THAT(bench.feed.reports.back().reasons, ElementsAre(Reason::media_empty));
  });
  bench.print();
  EXPECT_TRUE(printed_once(bench));
}

struct EachFamily : ::testing::TestWithParam<const char*> {};
INSTANTIATE_TEST_SUITE_P(Conversation, EachFamily, ::testing::ValuesIn(one_of_each),
                         [](const auto& test) { return std::string(test.param); });

TEST_P(EachFamily, NeverSleepsForAnInstantPrinterAndCopesWithSmallWrites) {
  Bench bench(GetParam(), 2, 0);
  bench.cable.piece = 7;
  bench.once_written(100, [&] { bench.cable.piece = 4099; });
  bench.print();
  EXPECT_TRUE(printed_once(bench));
  EXPECT_EQ(bench.environment.time.elapsed(), 0s);
}

TEST_P(EachFamily, CountsASheetOnlyOnceItIsOut) {
  Bench bench(GetParam(), 1);
  bench.environment.time.after(39s, [&] { EXPECT_EQ(bench.feed.done, 0); });
  bench.print();
  EXPECT_GT(bench.environment.time.elapsed(), 39s);
}

TEST_P(EachFamily, NeverAbortsASlowSheetWhoseStatesAdvance) {
  Bench bench(GetParam(), 1, 0.14);
  bench.print();
  EXPECT_GT(bench.environment.time.elapsed(), 280s);
  EXPECT_TRUE(printed_once(bench));
  EXPECT_EQ(bench.resets(), 0);
  for (const Status& status : bench.feed.reports) EXPECT_THAT(status.reasons, IsEmpty());
}

TEST_P(EachFamily, WaitsOutEachFaultWithASteadyReasonAndResumesWithinTwoSecondsOfAVisibleCure) {
  for (const std::string& fault : curable_faults(Bench(GetParam(), 0))) {
    SCOPED_TRACE(fault);
    Bench bench(GetParam(), 1);
    std::size_t reports = 0;
    bench.strike(fault, 45s);
    bench.environment.time.after(1s, [&] { reports = bench.feed.reports.size(); });
    bench.environment.time.after(44s, [&] {
      EXPECT_TRUE(bench.feed.reports.back().blocked);
      EXPECT_EQ(bench.feed.reports.size(), reports);
    });
    const bool hidden = GetParam() == std::string("cp10") || fault == "misfeed";
    bench.environment.time.after(hidden ? 80s : 47s, [&] {
      EXPECT_THAT(bench.feed.reports.back().reasons, IsEmpty());
      EXPECT_GT(bench.cable.written, bench.plane_size());
    });
    bench.print();
    EXPECT_TRUE(printed_once(bench));
  }
}

TEST_P(EachFamily, PrintsOnceWhateverStrikesDuringAPlaneOrAfterTheLast) {
  for (const char* fault : {"unplugged", "power-off", "jam"}) {
    for (const double speed : {0, 1}) {
      for (const int sixths : {1, 3, 5, 6}) {
        Bench bench(GetParam(), 1, speed);
        bench.once_written(bench.bytes_of_planes() * sixths / 6, [&] { bench.strike(fault, 60s); });
        bench.print();
        EXPECT_TRUE(printed_once(bench)) << fault << " at " << sixths << "/6, speed " << speed;
      }
    }
  }
}

TEST_P(EachFamily, RecoversAPrinterThatAnEarlierRunLeftInMidJob) {
  for (const int sixths : {0, 1, 3, 5, 6}) {
    Bench bench(GetParam(), 1);
    bench.once_written(bench.bytes_of_planes() * sixths / 6, [] { throw std::bad_exception(); });
    EXPECT_THROW(bench.print(), std::bad_exception);
    bench.environment.time.sleep(60s, {});
    bench.conversation = bench.driver.make_conversation();
    bench.print();
    // With no notes, nothing remembers the sheet that the printer had all of.
    EXPECT_EQ(bench.shades().size(), sixths == 6 ? 2U : 1U) << sixths;
    EXPECT_THAT(bench.environment.violations, IsEmpty());
    EXPECT_LT(bench.environment.time.elapsed(), 3min);
  }
}

TEST_P(EachFamily, SpoilsTwoSheetsAtMostThenWaitsToBeSwitchedOffAndOn) {
  Bench bench(GetParam(), 1);
  bench.environment.current_fault = "ribbon-snag";
  bench.environment.time.after(10min, [&] {
    EXPECT_THAT(bench.feed.reports.back().message, HasSubstr("Stopped after 2 failed sheets"));
    EXPECT_LT(bench.cable.written, 2 * bench.bytes_of_planes() + 100);
    bench.strike("power-off", 5s);
  });
  bench.print();
  EXPECT_TRUE(printed_once(bench));
}

TEST_P(EachFamily, ResetsAPrinterThatStandsStillAndPrintsTheSheetAgain) {
  Bench bench(GetParam(), 1);
  bench.strike_after(5s, "stall", 310s);
  bench.print();
  EXPECT_TRUE(printed_once(bench));
  EXPECT_TRUE(std::any_of(bench.feed.reports.begin(), bench.feed.reports.end(),
                          [](const Status& status) { return status.blocked; }));
}

TEST_P(EachFamily, FinishesTheMovingSheetOnAStopAndDropsTheRest) {
  Bench bench(GetParam(), 3);
  bench.environment.time.after(200ms, [&] { bench.feed.stop = true; });
  bench.print();
  EXPECT_THAT(bench.shades(), ElementsAre(0));
  EXPECT_EQ(bench.feed.done, 1);
}

TEST_P(EachFamily, StopsAtOnceWhileWaitingAndLeavesNothingBehind) {
  Bench bench(GetParam(), 1);
  bench.strike("paper-out", 4s);
  bench.print_for(2500ms);
  EXPECT_LE(bench.environment.time.elapsed(), 2600ms);
  EXPECT_THAT(bench.conversation->unsettled_jobs(), IsEmpty());
  for (int second = 0; second < 60; ++second) bench.poll();
  EXPECT_THAT(bench.poll().reasons, IsEmpty());
  EXPECT_THAT(bench.shades(), IsEmpty());
}

TEST_P(EachFamily, NeverCreditsOneJobWithAnothersSheet) {
  for (const int sixths : {3, 6}) {
    Bench bench(GetParam(), 2);
    bench.once_written(bench.bytes_of_planes() * sixths / 6,
                       [&] { bench.strike("unplugged", 5s); });
    EXPECT_THROW(bench.conversation->print(bench.link, bench.feed), TransportError);
    bench.feed.key = 2;
    bench.feed.done = 1;
    bench.print();
    EXPECT_EQ(bench.shades(), sixths == 6 ? (std::vector{0, 1}) : std::vector{1});
    EXPECT_THAT(bench.environment.violations, IsEmpty());
  }
}

TEST_P(EachFamily, PrintsEverySheetOnceWhileFaultsStrikeAtRandom) {
  // Each third seed runs at the same speed. Set RIBBON_SEEDS for a longer run.
  const char* seeds = std::getenv("RIBBON_SEEDS");
  for (int seed = 1; seed <= (seeds != nullptr ? std::stoi(seeds) : 3); ++seed) {
    std::mt19937 random(seed);
    const double speed = std::array{0, 50, 1}[seed % 3];
    Bench bench(GetParam(), 5, speed);
    bench.cable.transfer_time = 5ms;
    std::vector<std::string> faults = curable_faults(bench);
    faults.insert(faults.end(), {"unplugged", "unplugged", "power-off", "power-off"});
    const unsigned sheet_ms = speed > 0 ? static_cast<unsigned>(45000 / speed) + 400 : 400;
    Duration time{};
    for (int strike = 0; strike < 8; ++strike) {
      const std::chrono::milliseconds lasting(10 + random() % (3000 + sheet_ms / 2));
      time += std::chrono::milliseconds(600 + random() % sheet_ms);
      bench.strike_after(time - 600ms * (strike == 0), faults[random() % faults.size()], lasting);
      time += lasting;
    }
    // Whenever the printer asks for it, someone switches it off and on.
    std::function<void()> attend = [&] {
      if (bench.feed.reports.back().message.starts_with("Stopped")) bench.strike("power-off", 1s);
      bench.environment.time.after(1min, attend);
    };
    bench.environment.time.after(time + 1min, attend);
    bench.print();
    EXPECT_TRUE(printed_once(bench)) << "seed " << seed;
  }
}

}  // namespace
}  // namespace ribbon::selphy

// Printing when nothing goes wrong with the printer.

#include "testsuite/unit/dnp/bench.h"

namespace ribbon::dnp {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

TEST(DnpConversation, EveryModelPrintsAndShowsItsMediaAndCount) {
  const std::map<std::string, int> full{
      {"DS40", 400},   {"CX", 400},    {"DS80", 130},  {"CX-W", 130},  {"DS-RX1", 700},
      {"CY", 700},     {"CY-02", 700}, {"DS620", 200}, {"CX-02", 200}, {"DS820", 130},
      {"CX-02W", 130}, {"QW410", 150}, {"CZ-01", 150}};
  for (const auto& driver : drivers()) {
    const Model& model = driver->model();
    SCOPED_TRACE(model.name);
    Bench bench(model.driver_name);
    const int panels = full.at(model.name);
    EXPECT_EQ(bench.poll().supply, (Supply{panels, panels}));
    bench.add();
    bench.print();
    const Status status = bench.poll();
    EXPECT_EQ(status.supply, (Supply{panels - 1, panels}));
    EXPECT_THAT(status.loaded_media.value(), Contains(model.media.front().name));
    EXPECT_THAT(bench.tray.shades, ElementsAre(1));
    EXPECT_THAT(bench.messages, IsEmpty());
    EXPECT_FALSE(bench.notes.text);
  }
}

TEST(DnpConversation, ThePrinterNeverWaitsBetweenJobsWhateverItsHabits) {
  for (const Options& unknowns : all_unknowns()) {
    if (unknowns.at("after-error") != "resume") continue;
    SCOPED_TRACE(spelled(unknowns));
    Bench bench("dnp_ds-rx1", unknowns, unknowns.at("counts") == "prints" ? size_4x6 : size_6x8);
    for (int job = 0; job < 6; ++job) bench.add();
    bench.print();
    EXPECT_EQ(bench.tray.shades, bench.all_sheets());
    EXPECT_EQ(bench.tray.figures["idle-seconds"], 0);
    EXPECT_THAT(bench.credited_unseen, IsEmpty());
  }
}

TEST(DnpConversation, HalfSizePrintsPairAcrossJobsAndTheOddOneIsRewoundIfThePrinterCan) {
  const auto codes = [](const char* model, const Options& settings, const char* media) {
    Bench bench(model, settings, size_6x8);
    for (const int sheets : {1, 2, 2}) bench.add(sheets, media);
    bench.print();
    EXPECT_EQ(bench.tray.shades.size(), bench.jobs[0].ticket().trim ? 10U : 5U);
    EXPECT_TRUE(std::is_sorted(bench.tray.shades.begin(), bench.tray.shades.end()));
    return bench.size_codes;
  };
  EXPECT_THAT(codes("dnp_ds-rx1", {}, size_4x6), ElementsAre(12, 12, 2));
  EXPECT_THAT(codes("dnp_ds620", {}, size_4x6), ElementsAre(12, 12, 402));
  EXPECT_THAT(codes("dnp_ds620", {{"a-variant", "true"}}, size_4x6), ElementsAre(12, 12, 2));
  EXPECT_THAT(codes("dnp_ds620", {}, "oe_photo-strip_2x6in"), ElementsAre(4, 4, 402));
}

TEST(DnpConversation, AHalfPanelThatWaitsIsUsedFirst) {
  Bench bench("dnp_ds620");
  bench.add();
  bench.print();
  bench.restart();
  bench.add(3);
  bench.print();
  EXPECT_THAT(bench.size_codes, ElementsAre(402, 402, 12));
  EXPECT_EQ(bench.tray.figures["panels"], 2);
}

TEST(DnpConversation, AnotherFinishOrAnOversizePageWaitsForBothBuffersAndIsNotPaired) {
  Bench bench("dnp_ds-rx1", {{"buffer-frees", "start"}}, size_6x8);
  bench.add();
  bench.add().job_ticket.media_type = matte_media_type;
  Bench::Job& large = bench.add(2, size_6x8);
  large.job_ticket.media_type = matte_media_type;
  large.job_ticket.quality = Quality::high;
  bench.print();
  EXPECT_THAT(bench.size_codes, ElementsAre(2, 2, 4, 4));
  EXPECT_EQ(bench.tray.shades, bench.all_sheets());
  EXPECT_EQ(bench.tray.figures["matte-panels"], 3);
}

TEST(DnpConversation, OldFirmwareIsOfferedLessAndAJobForMoreIsToldWhy) {
  Bench bench("dnp_ds40", {{"firmware", "1.20"}}, size_6x8);
  const Status status = bench.poll();
  EXPECT_THAT(status.loaded_media.value(), ElementsAre(size_4x6, size_6x8));
  EXPECT_THAT(status.unsupported, Contains(OptionValue{"media-type", matte_media_type}));
  EXPECT_THAT(status.unsupported, Contains(OptionValue{"finishings", "trim"}));
  bench.add();
  bench.add().job_ticket.media_type = matte_media_type;
  bench.add();
  bench.print();
  EXPECT_THAT(bench.jobs[1].error,
              HasSubstr("Matte needs firmware 1.30, and the printer has 1.20"));
  EXPECT_THAT(bench.tray.shades, ElementsAre(1, 3));
  EXPECT_THAT(Bench("dnp_ds40").poll().unsupported, IsEmpty());
}

TEST(DnpConversation, AllThatAnyFirmwareIsOfferedPrintsOnIt) {
  for (const auto& [model, firmware, media] : {std::tuple{"dnp_ds40", "1.40", "na_5x7_5x7in"},
                                               {"dnp_ds-rx1", "1.00", "na_5x7_5x7in"},
                                               {"dnp_ds-rx1", "2.00", size_6x8},
                                               {"dnp_ds620", "1.00", "na_6x9_6x9in"},
                                               {"dnp_ds620", "1.20", size_4x6},
                                               {"dnp_qw410", "1.00", "oe_photo_4.5x8in"}}) {
    SCOPED_TRACE(std::string(model) + " " + firmware);
    Bench bench(model, {{"firmware", firmware}}, media);
    const Status status = bench.poll();
    const int sheets = long_rounds() > 0 ? 2 : 1;
    for (const std::string& size : status.loaded_media.value()) bench.add(sheets, size);
    bench.print();
    for (const Bench::Job& job : bench.jobs) EXPECT_EQ(job.done, sheets) << job.error;
  }
}

TEST(DnpConversation, APrinterInStandbyIsSentItsJobOnceAndStickersAreGlossy) {
  Bench bench("dnp_ds620", {{"asleep", "true"}, {"sticker", "true"}});
  bench.add(3).job_ticket.media_type = matte_media_type;
  bench.print();
  EXPECT_EQ(bench.tray.shades, bench.all_sheets());
  EXPECT_EQ(bench.tray.figures["matte-panels"], 0);
}

TEST(DnpConversation, RepliesMayComeInAnyFormAndLargePrintsMayCountTwice) {
  for (const char* replies : {"joined", "padded"}) {
    Bench bench("dnp_ds-rx1", {{"replies", replies}, {"counts", "area"}, {"old-media", "true"}},
                "na_5x7_5x7in");
    bench.add(3, "na_5x7_5x7in");
    bench.print();
    EXPECT_EQ(bench.tray.shades, bench.all_sheets());
    EXPECT_THAT(bench.credited_unseen, IsEmpty());
    EXPECT_THAT(bench.messages, ElementsAre(HasSubstr("load RX1HS media")));
  }
}

TEST(DnpConversation, CoolingIsShownAndWaitedOut) {
  Bench bench("dnp_ds-rx1");
  bench.add(4);
  bench.fault(5s, "cooling", 6min);
  bench.print();
  EXPECT_EQ(bench.tray.shades, bench.all_sheets());
  EXPECT_THAT(bench.messages, ElementsAre(HasSubstr("cooling down")));
}

TEST(DnpConversation, ACancelSendsNoMoreAndAShutdownSeesEveryPanelOut) {
  Bench bench("dnp_ds-rx1");
  Bench::Job& cancelled = bench.add(9);
  bench.at(5s, [&] { cancelled.stop = StopCause::cancel; });
  bench.print();
  EXPECT_LT(bench.tray.time.elapsed(), 6s);
  bench.poll_for(1min);
  EXPECT_THAT(bench.tray.shades, ElementsAre(1, 2));
  EXPECT_EQ(cancelled.done, 2);

  for (int job = 0; job < 4; ++job) bench.add();
  bench.at(5s, [&] {
    for (Bench::Job& job : bench.jobs) job.stop = StopCause::shutdown;
  });
  bench.print();
  EXPECT_THAT(bench.tray.shades, ElementsAre(1, 2, 10, 11));
  EXPECT_THAT(bench.conversation->unsettled_jobs(), IsEmpty());
}

TEST(DnpConversation, APageThatCannotBeDrawnFailsItsOwnJobAfterTheSheetsBeforeIt) {
  Bench bench("dnp_ds620");
  bench.add();
  bench.add(3).bad_sheet = 2;
  bench.add();
  bench.print();
  EXPECT_THAT(bench.tray.shades, ElementsAre(1, 2, 3, 5));
  EXPECT_EQ(bench.jobs[0].error, "");
  EXPECT_EQ(bench.jobs[1].done, 2);
  EXPECT_THAT(bench.jobs[1].error, Not(IsEmpty()));
}

}  // namespace
}  // namespace ribbon::dnp

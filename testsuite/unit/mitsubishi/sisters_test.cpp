#include "core/self_report.h"
#include "drivers/mitsubishi/head_model.h"
#include "simulators/mitsubishi/machines.h"
#include "testsuite/unit/mitsubishi/bench.h"
#include "testsuite/unit/mitsubishi/strip.h"

namespace ribbon::mitsubishi {
namespace {

using Sisters = Bench;

/// A printer's measured flats are the simulator's table; the driver has only a formula.
void expect_flats(const HeadFigures& figures, const simulators::d70_family::Tones& tones) {
  HeatTable table = figures.table();
  table.load_gain.assign(256, table.load_gain.back());  // As if these few dots were the whole head.
  for (int dye = 0; dye < 3; ++dye) {
    for (int step = 0; step < 17; ++step) {
      const Image flat({4, 1228}, 3, static_cast<std::uint8_t>(std::min(16 * step, 255)));
      const EnergyRows rows = energies_of(flat, Dye{dye}, [&](Raster& raster, const auto& sink) {
        head_energies(raster, table, Dye{dye}, 4, sink);
      });
      EXPECT_NEAR(rows[1100][2], tones.settled[dye][step], 2000) << "dye " << dye << ", " << step;
    }
  }
}

TEST(SistersFlats, AreWithin2000OfTheMeasuredTables) {
  for (const ModelRow& model : model_rows()) {
    const auto* machine = simulators::d70_family::find_machine(model.driver_name);
    ASSERT_NE(machine, nullptr);
    for (const SpeedRow& row : model.speeds) {
      SCOPED_TRACE(row.vendor_file);
      const auto* speed = machine->speed(static_cast<std::uint8_t>(row.speed));
      ASSERT_NE(speed, nullptr);
      expect_flats(*row.built_in, *(row.hg_media ? speed->hg_tones : speed->tones));
    }
  }
}

TEST_F(Sisters, EachPrintsEachOfItsSizesOnTheRibbonForIt) {
  int turn = 0;
  for (const ModelRow& model : model_rows().subspan(1)) {
    for (const Format& format : model.formats) {
      SCOPED_TRACE(std::string(model.name) + " " + format.name());
      use(model.name, {{"draw", "false"}}, std::string(format.pwg_name));
      next_job(ticket_for(format.name(), static_cast<Quality>(++turn % 3), *driver));
      if (turn % 2 == 0) feed.job_ticket.media_type = "photographic-matte";
      add_pages(1);
      print();
      EXPECT_EQ(environment.sheets.size(), 1U);
      EXPECT_THAT(faults_reported(), IsEmpty());
    }
  }
}

TEST_F(Sisters, PairAndCountAsTheirRibbonsAllow) {
  struct Case {
    std::string_view model;
    std::string ribbon;
    std::string_view size;
    int panels;
    int taken_off_count;
  };
  for (const Case& three :
       {Case{"CP-D70DW", "", "4x6", 2, 2}, Case{"CP-D70DW", "na_index-4x6_4x6in", "4x6", 3, 3},
        Case{"CP-D70DW", "na_5x7_5x7in", "3.5x5", 2, 2},
        Case{"ASK-300", "na_6x9_6x9in", "4x6", 2, 2}, Case{"CP-K60DW-S", "", "4x6", 2, 3},
        Case{"305", "na_5x7_5x7in", "3.5x5", 2, 3}}) {
    SCOPED_TRACE(std::string(three.model) + " " + three.ribbon);
    use(three.model, {{"prints-left", three.model == "CP-D70DW" ? "101" : "100"}}, three.ribbon);
    next_job(ticket_for(three.size, Quality::high, *driver));
    const int before = poll().supply.value().prints_left;
    add_pages(3);
    print();
    EXPECT_THAT(pages_in_tray(), ElementsAre(1, 2, 3));
    EXPECT_EQ(cable.headers, three.panels);
    EXPECT_EQ(before - poll().supply.value().prints_left, three.taken_off_count);
  }
}

TEST_F(Sisters, ThatHalveA5x7KeepEachPictureToItsOwnHalf) {
  use("CP-D70DW", {}, "na_5x7_5x7in");
  next_job(ticket_for("3.5x5", Quality::high, *driver));
  feed.add(flat_page(feed.job_ticket, 255, *driver));
  feed.add(flat_page(feed.job_ticket, 0, *driver));
  print();
  ASSERT_EQ(environment.sheets.size(), 2U);
  const ByteView white = environment.sheets[0].row(1, 700);
  const ByteView black = environment.sheets[1].row(1, 700);
  EXPECT_GT(*std::min_element(white.begin(), white.end()), 200);
  EXPECT_LT(*std::max_element(black.begin(), black.end()), 200);
}

TEST_F(Sisters, NameEveryRibbonThatWouldDo) {
  use("CP-D70DW", {}, "na_5x7_5x7in");
  add_pages(1);
  stop_after(1min);
  print();
  EXPECT_THAT(faults_reported(),
              ElementsAre(HasSubstr("media-needed: A 4x6 print needs a 4x6, 6x8 or "
                                    "6x9 ribbon, but a 5x7 ribbon is loaded")));
  EXPECT_THAT(feed.reports.back().loaded_media.value(),
              ElementsAre("oe_photo-l_3.5x5in", "na_5x7_5x7in"));
  EXPECT_EQ(cable.headers, 0);
}

TEST_F(Sisters, GiveAnSVariantItsOwnHeader) {
  use("CP-D70DW", {{"s-variant", "true"}});
  add_pages(1);
  print();
  EXPECT_EQ(cable.last_header[3], 0x00);
  EXPECT_THAT(pages_in_tray(), ElementsAre(1));
}

TEST_F(Sisters, UseTheCurvesOfHgMediaWhenItIsLoaded) {
  use("CP-K60DW-S", {{"hg-media", "true"}});
  feed.job_ticket.quality = Quality::high;
  feed.add(flat_page(feed.job_ticket, 160, *driver));
  print();
  EXPECT_NEAR(environment.sheets.at(0).row(2, 900)[600], 160,
              4);  // The other curves would give 145.
}

TEST_F(Sisters, ThatShareAUsbIdAreToldApartByTheirStatus) {
  const auto& first = dynamic_cast<const SelfReporting&>(driver_named("CP-D70DW"));
  for (const std::string_view model : {"CP-D70DW", "CP-D707DW"}) {
    use(model, {{"serial", "A12345"}});
    EXPECT_EQ(first.ask_identity(link).driver_name, driver->model().driver_name);
    EXPECT_EQ(first.ask_identity(link).serial, "A12345");
  }
}

struct TwoDecks : Bench {
  /// The deck that prints it, as the header names it.
  int print_one(std::string_view size) {
    next_job(ticket_for(size, Quality::draft, *driver));
    add_pages(1);
    print();
    EXPECT_THAT(pages_in_tray(), ElementsAre(1));
    return cable.last_header[32];
  }
};

TEST_F(TwoDecks, SendEachSizeToTheRibbonThatWastesLeast) {
  use("CP-D707DW", {{"upper-media", "na_index-4x6_4x6in"}});
  EXPECT_EQ(print_one("4x6"), 2);
  EXPECT_EQ(print_one("6x8"), 1);
  EXPECT_EQ(poll().supply, (Supply{598, 600}));
}

TEST_F(TwoDecks, GoOnWithTheOtherAfterAJamAndOnlyWarn) {
  use("CP-D707DW");
  fault_between(5s, 30min, "lower-jam");
  EXPECT_EQ(print_one("4x6"), 2);
  EXPECT_LT(environment.time.elapsed(), 25s);
  const Status status = poll();
  EXPECT_FALSE(status.blocked);
  EXPECT_THAT(status.message, HasSubstr("Lower deck: Paper jam"));
  environment.current_fault = "jam";
  EXPECT_TRUE(poll().blocked);
}

TEST_F(TwoDecks, PassOverOneThatCoolsOrHasJustFailed) {
  use("CP-D707DW", {{"misfeeds", "1"}});
  EXPECT_EQ(print_one("4x6"), 2);
  EXPECT_EQ(print_one("4x6"), 1);
  environment.current_fault = "lower-cooling";
  EXPECT_EQ(print_one("4x6"), 2);
}

TEST_F(TwoDecks, WaitForTheOnlyOneWithTheSizeAndLetOtherSizesPass) {
  use("CP-D707DW", {{"upper-media", "na_5x7_5x7in"}});
  environment.current_fault = "upper-paper-out";
  environment.time.after(1min, [this] {
    const Status& status = feed.reports.back();
    EXPECT_THAT(status.reasons, ElementsAre(Reason::media_empty, Reason::media_needed));
    EXPECT_THAT(status.loaded_media.value(), ::testing::Not(::testing::Contains("na_5x7_5x7in")));
    environment.current_fault.clear();
  });
  EXPECT_EQ(print_one("5x7"), 2);
  EXPECT_THAT(faults_reported(), ElementsAre(HasSubstr("Upper deck: Out of paper")));
}

}  // namespace
}  // namespace ribbon::mitsubishi

#include "testsuite/unit/compuprint/workbench.h"

namespace ribbon::testing {
namespace {

/// Keeps the dots of each sheet, since a hundred whole sheets are large.
struct DotTray final : simulators::Environment {
  ManualClock time;
  std::vector<Dots> sheets;

  Clock& clock() override { return time; }
  std::string fault() override { return {}; }
  void deliver(const Image& sheet) override { sheets.push_back(dots_of(sheet)); }
  void violation(std::string_view what) override { ADD_FAILURE() << what; }
};

std::vector<Dots> print_on(const std::string& length, const std::string& model, Job& job) {
  DotTray tray;
  const simulators::Settings settings{
      0, "custom_narrow_1x1in", {{"form-length", length}, {"dots", "exact"}}};
  simulators::make_compuprint("compuprint_" + model, settings, tray)
      ->replay(as_bytes(job.encode()));
  return tray.sheets;
}

TEST(Forms, AHundredEndWithNoDriftAndNoBlankForm) {
  // Each is asked for by its rounded metric label, and is really the length beside it.
  for (const auto& [label, length, lines] :
       {std::tuple{140, "5.5in", 33}, std::tuple{93, "11/3in", 22}, std::tuple{305, "12in", 72},
        std::tuple{280, "11in", 66}}) {
    for (const char* model : each_set) {
      for (const bool text : {false, true}) {
        SCOPED_TRACE(::testing::Message() << length << " " << model << (text ? " text" : ""));
        Job job(model);
        job.use_form(2, label / 25.4);
        if (text) {
          job.add_text(repeated(U".\n", 100 * lines));
        } else {
          Image page = job.white_page();
          page.row(0, 0)[0] = page.row(0, page.height() - 1)[0] = 0;
          job.feed.add(page, 100);
        }
        const std::vector<Dots> sheets = print_on(length, model, job);
        ASSERT_EQ(sheets.size(), 100U);
        EXPECT_EQ(std::count(sheets.begin(), sheets.end(), sheets.front()), 100);
        EXPECT_EQ(sheets.back().front().second / 60, 0);
        EXPECT_EQ(sheets.back().back().second / 60, lines - 1);
      }
    }
  }
}

TEST(Forms, TheSimulatorShowsDriftWhenTheLengthIsWrong) {
  Job job("3046-escpk", {{"form-length", "140mm"}});
  Image page = job.white_page();
  page.row(0, 0)[0] = 0;
  job.feed.add(page, 100);
  EXPECT_EQ(print_on("5.5in", "3046-escpk", job).back(), (Dots{{0, 99 * 4}}));
}

TEST(Forms, AnExactLengthIsKeptInEverySetThatCanStateIt) {
  for (const auto& [model, length] :
       {std::pair{"3046-escpk", "1009/360in"}, std::pair{"3046-ar", "100mm"},
        std::pair{"3046-ar", "22in"}, std::pair{"3046-oki", "3.025in"}}) {
    Job job(model, {{"form-length", length}});
    job.add_text(U"a\fa\fa");
    const std::vector<Dots> sheets = print_on(length, model, job);
    EXPECT_THAT(sheets, ElementsAre(sheets.at(0), sheets.at(0), sheets.at(0))) << length;
  }
}

TEST(Forms, ALengthThatCannotBeKeptIsRefusedWithOneThatCan) {
  for (const auto& [model, length, advice] :
       {std::tuple{"3046-ar", "1009/360in", "form-length=1010/360in"},
        std::tuple{"3046-oki", "100mm", "form-length=1419/360in"}}) {
    const Job job(model, {{"form-length", length}});
    EXPECT_THAT([&] { job.driver.check(job.ticket); },
                ThrowsMessage<OptionError>(HasSubstr(advice)));
  }
  for (const char* length : {"", "12", "in", "23in", "0.5in", "-5in", "5/0in", "5/in", "nanin",
                             "infmm", "1e99in", "12inches"}) {
    const Job job("3046-escpk", {{"form-length", length}});
    EXPECT_THAT([&] { job.driver.check(job.ticket); },
                ThrowsMessage<OptionError>(HasSubstr("form-length must be")))
        << length;
  }
}

TEST(Forms, EveryListedSizeLandsWhereItsCanvasSaysOnBothKindsOfPaper) {
  for (const char* model : {"3046-escpk", "3056-oki"}) {
    for (const Medium& medium : driver_of(model).model().media) {
      for (const char* type : {"continuous", "stationery"}) {
        SCOPED_TRACE(::testing::Message() << model << " " << medium.name << " " << type);
        Job job(model);
        job.ticket.medium = medium;
        job.ticket.media_type = type;
        const Canvas canvas = job.driver.canvas(job.ticket);
        Image page = job.white_page();
        page.row(0, 0).front() = page.row(0, page.height() - 1).back() = 0;
        job.feed.add(page);

        Machine machine(model, {{"media-type", type}, {"mode", "pedantic"}}, medium.name);
        machine.replay(job.encode());
        ASSERT_THAT(machine.environment.violations, IsEmpty());
        ASSERT_EQ(machine.environment.sheets.size(), 1U);
        const Dots dots = dots_of(machine.environment.sheets[0], 0);
        ASSERT_EQ(dots.size(), 2U);
        EXPECT_NEAR(dots[0].first, -2 * canvas.paper.x, 1);
        EXPECT_GE(page.width(), 8 * 180);
      }
    }
  }
}

TEST(Forms, ASimulatorWithNoPaperNamedLoadsWhatEachJobNeeds) {
  for (const char* model : each_set) {
    Machine machine(model);
    for (const double length : {5.5, 12.0, 297 / 25.4}) {
      Job job(model);
      job.use_form(8.5, length);
      job.add_text(U"one\ftwo");
      machine.replay(job.encode());
    }
    std::vector<std::pair<int, int>> sizes;
    sizes.reserve(machine.environment.sheets.size());
    for (const Image& sheet : machine.environment.sheets)
      sizes.emplace_back(sheet.width(), sheet.height());
    const std::pair half{3060, 1980};
    const std::pair european{3060, 4320};
    const std::pair a4{2976, 4200};
    EXPECT_THAT(sizes, ElementsAre(half, half, european, european, a4, a4)) << model;
  }
}

TEST(Forms, SkipOverPerforationShortensTheCanvasAndTheTextButNotTheForm) {
  Job job("3046-escpk", {{"skip-perforation", "6"}});
  EXPECT_EQ(job.white_page().height(), 10 * 180);
  job.add_text(repeated(U".\n", 120));
  const std::vector<Dots> sheets = print_on("11in", "3046-escpk", job);
  ASSERT_THAT(sheets, ElementsAre(sheets.at(0), sheets.at(0)));
  EXPECT_EQ(sheets[0].back().second / 60, 59);

  job.ticket.driver_options["skip-perforation"] = "66";
  EXPECT_THROW(job.driver.check(job.ticket), OptionError);
}

TEST(Forms, ARawJobPassesUnchangedAfterAReset) {
  const std::string raw = "\033E\xFF\0 total\r\n\033F\f"s;
  Job job("3046-ar");
  job.add_raw(raw);
  job.add_raw(raw);
  const std::string copy = "\0\0\0\x18\033@"s + raw;
  EXPECT_EQ(job.encode(), copy + copy);
}

}  // namespace
}  // namespace ribbon::testing

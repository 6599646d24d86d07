#include <random>

#include "testsuite/unit/compuprint/workbench.h"

namespace ribbon::testing {
namespace {

/// Patches of noise on white, so that there is white to skip both ways, and a dot in each corner.
Image random_bitmap(Image page, unsigned seed) {
  std::minstd_rand random(seed);
  const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
  for (int patch = 0; patch < 12; ++patch) {
    const int left = below(page.width());
    const int top = below(page.height());
    const int right = std::min(page.width(), left + 1 + below(300));
    const int bottom = std::min(page.height(), top + 1 + below(60));
    const int percent = 1 + below(100);
    for (int y = top; y < bottom; ++y) {
      for (int x = left; x < right; ++x) page.row(0, y)[x] = below(100) < percent ? 0 : 255;
    }
  }
  if (seed % 2 == 0) {
    for (const int y : {0, page.height() - 1}) page.row(0, y).front() = page.row(0, y).back() = 0;
  }
  return page;
}

int passes_of(const std::string& job) {
  return static_cast<int>(std::count(job.begin(), job.end(), '\r'));
}

TEST(Graphics, ARandomBitmapComesBackDotForDotInEverySetAndResolution) {
  for (const auto& driver : compuprint::drivers()) {
    const std::string model =
        driver->model().driver_name.substr(driver->model().driver_name.find('_') + 1);
    const bool wide = model.starts_with("3056") || model.ends_with("136");
    for (const Resolution dpi : driver->model().resolutions) {
      for (unsigned seed = 1; seed <= 4; ++seed) {
        SCOPED_TRACE(::testing::Message() << model << " " << dpi.x << "x" << dpi.y << " " << seed);
        Job job(model);
        job.use_form(wide ? 15 : 8.5, 2);
        job.ticket.resolution = dpi;
        const Image page = random_bitmap(job.white_page(), seed);
        ASSERT_EQ(page.width(), (wide ? 136 : 80) * dpi.x / 10);
        job.feed.add(page);

        Machine machine(model, {{"mode", "pedantic"}},
                        wide ? "custom_wide_15x2in" : "custom_narrow_8.5x2in");
        machine.replay(job.encode());

        Dots expected = dots_of(page, 0);
        for (auto& [x, y] : expected) {
          x *= 360 / dpi.x;
          y *= 360 / dpi.y;
        }
        ASSERT_THAT(machine.environment.violations, IsEmpty());
        ASSERT_EQ(machine.environment.sheets.size(), 1U);
        ASSERT_TRUE(dots_of(machine.environment.sheets[0], wide ? 252 : leftmost_column) ==
                    expected);
      }
    }
  }
}

Job& with_three_dots(Job& job) {
  Image page = job.white_page();
  page.row(0, 180)[180] = page.row(0, 203)[180] = page.row(0, 188)[181] = 0;
  job.feed.add(page);
  return job;
}

TEST(Graphics, EscpkFeedsAndTabsOverWhite) {
  Job job("3046-escpk");
  EXPECT_EQ(with_three_dots(job).encode(),
            "\0\0\0\x11\x18\033@\033P\x12\033p\0\033W\0\033 \0"  // Plain 10 cpi.
            "\0332\033C\x42\033O\033U\0\0333\0"                  // 66 lines, both ways, no spacing.
            "\033J\xB4\033D\x0A\0\t"                             // An inch down and an inch across.
            "\033*\x27\2\0\x80\0\1\0\x80\0\r\f\033@"s);          // Two columns.
}

TEST(Graphics, OkiSendsLeadingWhiteAndFeedsOutTheForm) {
  Job job("3046-oki");
  job.use_form(8.5, 2.5);
  EXPECT_EQ(with_three_dots(job).encode(), "\0\0\0\x11\x18\033I\033%B\033%5\x78\033%1\0\xB6"s +
                                               std::string(540, '\0') + "\x80\0\1\0\x80\0\r"s +
                                               "\033%5\x78\033%5\x3C\033I");
}

TEST(Graphics, QualityChoosesTheResolution) {
  for (const auto& [quality, across] :
       {std::pair{Quality::draft, 120}, {Quality::normal, 180}, {Quality::high, 360}}) {
    Job job("3056-ar");
    job.ticket.quality = quality;
    EXPECT_EQ(job.driver.canvas(job.ticket).resolution, (Resolution{across, 180}));
  }
}

TEST(Graphics, OnlyBandsThatShareAStrokeGoOneWay) {
  const auto directions = [](const Options& options, Quality quality = Quality::normal) {
    Job job("3046-escpk", options);
    job.ticket.quality = quality;
    Image page = job.white_page();
    page.row(0, 0)[0] = page.row(0, 200)[0] = 0;
    for (int y = 100; y < 140; ++y) page.row(0, y)[y] = 0;
    job.feed.add(page);
    const std::string bytes = job.encode();
    std::string passes;
    for (auto at = bytes.find("\033*"); at != bytes.npos; at = bytes.find("\033*", at + 1)) {
      if (bytes.find('\r', at) > bytes.find("\033*", at + 1)) continue;
      passes += bytes[bytes.rfind("\033U", at) + 2] == 1 ? '>' : '=';
    }
    return passes;
  };
  EXPECT_EQ(directions({}), "=>>=");
  EXPECT_EQ(directions({}, Quality::draft), "====");
  EXPECT_EQ(directions({{"print-direction", "bidirectional"}}), "====");
  EXPECT_EQ(directions({{"print-direction", "unidirectional"}}), ">>>>");
  EXPECT_EQ(directions({{"double-strike", "true"}}), ">>>>>>>>");
}

TEST(Graphics, ColumnsOfTextThatAreOutOfStepPrintBothWays) {
  Job job("3046-escpk");
  job.use_form(8.5, 2);
  Image page = job.white_page();
  for (int line = 0; line < 6; ++line) {
    for (int y = 15 * line; y < 15 * line + 19; ++y) page.row(0, y)[line % 2 * 900] = 0;
  }
  job.feed.add(page);
  EXPECT_THAT(job.encode(), ::testing::Not(HasSubstr("\033U\1")));
  Dots expected = dots_of(page, 0);
  for (auto& [x, y] : expected) std::tie(x, y) = std::pair{2 * x, 2 * y};
  EXPECT_EQ(printed("3046-escpk", job.encode()), expected);
}

TEST(Graphics, ALineOfTextIsNotHalvedWhereThatSavesNoPass) {
  Job job("3046-escpk");
  Image page = job.white_page();
  page.row(0, 100)[0] = 0;
  for (int y = 114; y < 134; ++y) std::fill_n(page.row(0, y).begin(), 1000, 0);
  job.feed.add(page);
  const std::string bytes = job.encode();
  EXPECT_EQ(passes_of(bytes), 2);
  EXPECT_LT(bytes.size(), 3100U);
}

TEST(Graphics, ASecondPassIsMadeOnlyForNeighbouringDots) {
  for (const int second : {2, 1}) {
    Job job("3046-escpk");
    job.ticket.quality = Quality::high;
    Image page = job.white_page();
    page.row(0, 0)[0] = page.row(0, 0)[second] = 0;
    job.feed.add(page);
    EXPECT_EQ(passes_of(job.encode()), second == 1 ? 2 : 1);
  }
}

TEST(Graphics, OffsetsMoveTheDotsAsFarAsLosesNone) {
  for (const char* model : each_set) {
    for (const int sign : {1, -1}) {
      Job job(model, {{"offset-x", std::to_string(127 * sign)},
                      {"offset-y", std::to_string(-254 * sign)}});
      job.use_form(8.5, 3);
      Image page = job.white_page();
      page.row(0, 180)[100] = 0;
      EXPECT_EQ(job.driver.note_on(page, job.ticket), "");
      job.feed.add(page);
      page.row(0, 18)[9] = page.row(0, page.height() - 19)[page.width() - 10] = 0;
      EXPECT_THAT(
          job.driver.note_on(page, job.ticket),
          HasSubstr(sign > 0
                        ? "1.3 mm right instead of 12.7 mm, and 2.5 mm up instead of 25.4 mm."
                        : "1.3 mm left instead of 12.7 mm, and 2.5 mm down instead of 25.4 mm."));
      job.feed.add(page);
      Machine machine(model, {}, "custom_test_8.5x3in");
      const std::vector<Image>& sheets = machine.replay(job.encode()).environment.sheets;
      EXPECT_EQ(dots_of(sheets.at(0)), (sign > 0 ? Dots{{380, 0}} : Dots{{20, 720}}));
      EXPECT_EQ(dots_of(sheets.at(1)),
                moved(Dots{{18, 36}, {200, 360}, {2860, 1042}}, 18 * sign, -36 * sign));
    }
  }
}

TEST(Graphics, ThePanelsSettingsDoNotDisturbThePage) {
  for (const char* model : {"3046-escpk", "3046-ar"}) {
    Job job(model);
    job.use_form(8.5, 2);
    job.feed.add(random_bitmap(job.white_page(), 1));
    EXPECT_TRUE(printed(model, job.encode()) == printed(model, job.encode(),
                                                        {{"auto-lf", "true"},
                                                         {"default-cpi", "15"},
                                                         {"default-form-length", "1in"},
                                                         {"feed-step", "180"}}));
  }
}

}  // namespace
}  // namespace ribbon::testing

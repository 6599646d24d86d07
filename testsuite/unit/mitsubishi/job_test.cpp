#include "drivers/mitsubishi/panel.h"
#include "testsuite/unit/mitsubishi/bench.h"
#include "testsuite/unit/mitsubishi/strip.h"

namespace ribbon::mitsubishi {
namespace {

using Job = Bench;

/// Gentle slopes that differ by channel, so that any turn, flip or swap shows.
Image sloping_page(const Ticket& ticket) {
  Image page = flat_page(ticket, 128);
  for (int y = 0; y < page.height(); ++y) {
    for (int x = 0; x < page.width(); ++x) {
      page.row(0, y)[x] = static_cast<std::uint8_t>(255 * x / page.width());
      page.row(2, y)[x] = static_cast<std::uint8_t>(255 * y / page.height());
    }
  }
  return page;
}

int worst_difference(const Image& sheet, const Image& page, int page_left = 0) {
  int worst = 0;
  for (int channel = 0; channel < 3; ++channel) {
    for (int y = 0; y < sheet.height(); y += 7) {
      for (int x = 0; x < sheet.width(); x += 3) {
        const int difference = sheet.row(channel, y)[x] - page.row(channel, y)[page_left + x];
        worst = std::max(worst, std::abs(difference));
      }
    }
  }
  return worst;
}

TEST_F(Job, StartsWithThePublishedHeader) {
  const Bytes job = encoded(feed.job_ticket, flat_page(feed.job_ticket, 255));
  Bytes header{0x1B, 0x5A, 0x54, 0x01, 0x00, 0x01, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0,  //
               0x07, 0x48, 0x04, 0xCC, 0,    0,    0, 0, 0, 0, 0, 0, 0, 0, 0, 0,  //
               0x01};
  header.resize(512);
  EXPECT_EQ(Bytes(job.begin(), job.begin() + 512), header);
  EXPECT_EQ(word(job, 512), 4000);
}

TEST_F(Job, HasThePublishedLengthForEverySizeAndFinish) {
  struct Case {
    std::string_view size;
    int sheets;
    std::size_t gloss_job;
    std::size_t matte_plane;
  };
  for (const Case& expected :
       {Case{"4x6", 1, 13'735'424, 4'622'848}, Case{"4x6", 2, 30'533'120, 10'222'592},
        Case{"6x6", 1, 20'355'584, 6'830'080}, Case{"6x8", 1, 27'089'408, 9'074'176},
        Case{"5x5", 1, 14'339'072, 4'816'896}, Case{"5x7", 1, 20'020'736, 6'711'296}}) {
    Ticket ticket = ticket_for(expected.size);
    const auto page = std::make_shared<const Page>(flat_page(ticket, 0));
    for (const bool matte : {false, true}) {
      if (matte) ticket.media_type = "photographic-matte";
      const PrintMode mode = print_mode(model_rows().front(), ticket);
      const Panel panel(mode, load_tables(mode, false), Panel::Pages(expected.sheets, page));
      std::size_t length = panel.header(1).size();
      panel.write_planes([&length](ByteView piece) {
        EXPECT_TRUE(piece.size() % 512 == 0 && !piece.empty() && piece.size() <= 262'144);
        length += piece.size();
      });
      EXPECT_EQ(length, expected.gloss_job + (matte ? expected.matte_plane : 0)) << expected.size;
      EXPECT_EQ(512 + panel.planes_length(), length) << expected.size;
    }
  }
}

TEST_F(Job, PutsTheTopLeftCornerWhereGutenprintDoes) {
  for (const std::string_view size : {"4x6", "6x6"}) {
    const Ticket ticket = ticket_for(size);
    Image page = flat_page(ticket, 255);
    page.row(2, 0)[0] = 0;
    const Bytes job = encoded(ticket, page);
    const int dot = size == "4x6" ? 1227 * 1864 : 1820 * 1864 - 1;
    EXPECT_GT(word(job, 512 + 2 * dot), 36000) << size;
  }
}

TEST_F(Job, ComesOutOfTheSimulatorAsThePageWentIn) {
  int turn = 0;
  for (const Format& format : model_rows().front().formats) {
    const Ticket ticket = ticket_for(format.name(), static_cast<Quality>(turn++ % 3));
    const Image page = sloping_page(ticket);
    environment.sheets.clear();
    cable.printer->replay(encoded(ticket, page));
    ASSERT_EQ(environment.sheets.size(), 1U);
    ASSERT_EQ(environment.sheets[0].size(), page.size());
    EXPECT_LE(worst_difference(environment.sheets[0], page), 12) << format.name();
  }
}

TEST_F(Job, NeverTripsTheSimulatorsOverdriveCheck) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    const Ticket ticket = ticket_for("4x6", static_cast<Quality>(seed % 3));
    cable.printer->replay(encoded(ticket, harsh_picture({1228, 1864}, seed)));
  }
  EXPECT_EQ(environment.sheets.size(), 6U);
}

TEST_F(Job, IsCutIntoTwoStripsAndNeverPairedWhenTrimmed) {
  feed.job_ticket.trim = true;
  const Image page = sloping_page(feed.job_ticket);
  const Bytes job = encoded(feed.job_ticket, page, 2);
  EXPECT_EQ(job.size(), 2 * job_4x6);
  EXPECT_EQ(job[48], 0x05);
  cable.printer->replay(job);
  ASSERT_EQ(environment.sheets.size(), 4U);
  EXPECT_EQ(environment.sheets[0].size(), (PixelSize{614, 1864}));
  EXPECT_LE(worst_difference(environment.sheets[0], page), 12);
  EXPECT_LE(worst_difference(environment.sheets[1], page, 614), 12);
}

TEST_F(Job, IsACutUp4x6WhenTheSizeIs2x6) {
  feed.job_ticket.trim = true;
  const Ticket strip = ticket_for("2x6", Quality::draft);
  ASSERT_TRUE(strip.medium.strip);
  const Image page = flat_page(strip, 90);
  EXPECT_TRUE(encoded(strip, page) == encoded(feed.job_ticket, page));
}

TEST_F(Job, CannotTrimOtherSizes) {
  Ticket ticket = ticket_for("6x8");
  ticket.trim = true;
  EXPECT_THAT([&] { d80().check(ticket); },
              ThrowsMessage<OptionError>(AllOf(HasSubstr("finishings=trim"), HasSubstr("6x8"))));
}

TEST_F(Job, PairsTwoPicturesWithAWhiteGapAndFiller) {
  feed.job_ticket.quality = Quality::high;  // The others cut an edge's energy rows early.
  const Bytes job = encoded(feed.job_ticket, flat_page(feed.job_ticket, 0), 2);
  EXPECT_EQ(word(job, 18), 2730);
  EXPECT_EQ(job[48], 0x01);
  for (int row = 0; row < 2730; ++row) {
    const bool picture = row <= 1227 || (row >= 1266 && row <= 2493);
    ASSERT_EQ(word(job, 512 + 2 * 1864 * row) > 10000, picture) << "row " << row;
  }
}

TEST_F(Job, RaisesMatteFromFineToSuperFineWithThatSpeedsCurve) {
  feed.job_ticket.media_type = "photographic-matte";
  const Bytes job = encoded(feed.job_ticket, flat_page(feed.job_ticket, 255));
  EXPECT_EQ(job[24], 0x03);
  EXPECT_EQ(word(job, 512), 3680);

  std::map<int, int> dots;
  for (int dot = 0; dot < 64'000; ++dot) ++dots[word(job, job_4x6 + 2 * dot)];
  EXPECT_EQ(dots.size(), 3U);
  EXPECT_NEAR(dots[43864], 42'000, 500);
  EXPECT_NEAR(dots[10346], 20'000, 500);
  cable.printer->replay(job);
}

TEST_F(Job, RefusesAPageOfTheWrongSize) {
  EXPECT_THROW(encoded(feed.job_ticket, Image({1864, 1228}, 3)), Error);
}

TEST(Canvas, CentresThePaperOnTheRaster) {
  const Canvas turned = d80().canvas(ticket_for("4x6"));
  EXPECT_EQ(turned.size, (PixelSize{1228, 1864}));
  EXPECT_EQ(turned.paper, (PixelRect{14, 32, 1200, 1800}));
  EXPECT_EQ(turned.safe, (PixelRect{30, 50, 1168, 1764}));
  EXPECT_EQ(d80().canvas(ticket_for("5x7")).paper, (PixelRect{34, 14, 1500, 2100}));
}

TEST(JobIds, SkipZero) { EXPECT_EQ(following(0xFFFF), 1); }

}  // namespace
}  // namespace ribbon::mitsubishi

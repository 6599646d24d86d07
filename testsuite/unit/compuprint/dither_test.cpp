#include "imaging/dither.h"

#include <numeric>

#include "imaging/legibility.h"
#include "testsuite/unit/compuprint/workbench.h"
#include "testsuite/unit/support/random_image.h"

namespace ribbon::testing {
namespace {

using imaging::Halftone;

Image dithered(const Image& gray, Halftone style = Halftone::mixed) {
  return imaging::dither(gray, {180, 180}, millimetres(0.24), style);
}

TEST(Dither, BlackAndWhitePassUnchangedInEveryStyle) {
  const Image bitmap = dithered(random_image({64, 64}, 1, 1), Halftone::threshold);
  for (const Halftone style : {Halftone::mixed, Halftone::photo, Halftone::threshold}) {
    EXPECT_TRUE(imaging::dither(bitmap, {360, 360}, millimetres(0.24), style) == bitmap);
  }
}

TEST(Dither, StrokesAreSlimmedOnlyWhereTheDotIsThreePixelsWide) {
  Image gray({9, 9}, 1);
  for (int y = 2; y < 6; ++y) std::fill_n(gray.row(0, y).begin() + 2, 5, 0);
  for (const auto& [dpi, count] :
       {std::pair{Resolution{180, 180}, 5U * 4}, {{360, 180}, 3U * 4}, {{360, 360}, 3U * 2}}) {
    Image dots = gray;
    imaging::allow_for_spread(dots, gray, dpi, millimetres(0.24));
    EXPECT_EQ(dots_of(dots).size(), count);
  }
}

TEST(Dither, TonesComeOutAtTheirGrayDespiteTheFatDot) {
  for (const Resolution dpi : driver_of("3046-escpk").model().resolutions) {
    for (const int gray : {32, 96, 160, 224}) {
      Job job("3046-escpk");
      job.use_form(2, 1);
      job.ticket.resolution = dpi;
      job.feed.add(Image(job.white_page().size(), 1, static_cast<std::uint8_t>(gray)));
      Machine machine("3046-escpk", {{"dots", "true-size"}}, "custom_patch_2x1in");
      const Image& sheet = machine.replay(job.encode()).environment.sheets.at(0);
      int sum = 0;
      for (int y = 100; y < 300; ++y) {
        const ByteView row = sheet.row(0, y).subspan(200, 300);
        sum = std::accumulate(row.begin(), row.end(), sum);
      }
      // The simulator's dots are square, and the driver takes them for round.
      EXPECT_NEAR(sum / 60000.0, gray, 20) << dpi.x << "x" << dpi.y;
    }
  }
}

TEST(Dither, RulesStayStraightAndUnbrokenHoweverPale) {
  const std::vector<std::pair<Bytes, Bytes>> cross_sections{
      {{255, 90, 0, 200}, {255, 0, 0, 255}},
      {{255, 180, 190, 255}, {255, 0, 255, 255}},
      {{255, 210, 255, 255}, {255, 0, 255, 255}},
  };
  for (const auto& [gray, dots] : cross_sections) {
    for (const bool upright : {false, true}) {
      const auto rule = [upright](const Bytes& section) {
        Image image({40, 40}, 1);
        for (int along = 0; along < 40; ++along) {
          for (int across = 0; across < 4; ++across) {
            image.row(0, upright ? along : 9 + across)[upright ? 9 + across : along] =
                section[across];
          }
        }
        return image;
      };
      EXPECT_TRUE(dithered(rule(gray)) == rule(dots)) << int{gray[1]};
    }
  }
}

/// A letter O with strokes of three pixels, on a panel.
Image letter(std::uint8_t ink, std::uint8_t ground) {
  Image page({80, 60}, 1, ground);
  for (int y = 20; y < 36; ++y) {
    std::fill_n(page.row(0, y).begin() + 30, 12, ink);
    if (y >= 23 && y < 33) std::fill_n(page.row(0, y).begin() + 33, 6, ground);
  }
  return page;
}

TEST(Legibility, ALetterOfAnyColourOnAnyGroundPrintsSolidAndClear) {
  for (const auto& [ink, ground] : {std::pair<std::uint8_t, std::uint8_t>{170, 255},
                                    {153, 255},
                                    {102, 221},
                                    {0, 187},
                                    {255, 108}}) {
    Image page = letter(ink, ground);
    imaging::solidify_strokes(page, {180, 180});
    const Image dots = dithered(page);
    const Image wanted = letter(0, 255);
    for (int y = 18; y < 38; ++y) {
      EXPECT_TRUE(
          std::ranges::equal(dots.row(0, y).subspan(28, 16), wanted.row(0, y).subspan(28, 16)))
          << int{ink} << " on " << int{ground} << ", row " << y;
    }
    EXPECT_EQ(page.row(0, 5)[5], ground);
  }
}

TEST(Legibility, APictureAndAWideTintKeepTheirTones) {
  Image page({120, 60}, 1);
  const Image picture = random_image({40, 40}, 1, 1);
  for (int y = 0; y < 40; ++y) {
    std::ranges::copy(picture.row(0, y), page.row(0, y + 10).begin() + 10);
    std::fill_n(page.row(0, y + 10).begin() + 70, 40, 170);
  }
  Image after = page;
  imaging::whiten_paper(after);
  imaging::solidify_strokes(after, {180, 180});
  EXPECT_TRUE(after == page);
}

TEST(Legibility, TheGrainyPaperOfAScanPrintsNoDot) {
  Image scan = letter(20, 230);
  const Image grain = random_image(scan.size(), 1, 1);
  for (std::size_t at = 0; at < scan.plane(0).size(); ++at)
    scan.plane(0)[at] += static_cast<std::uint8_t>(grain.plane(0)[at] % 16);
  imaging::whiten_paper(scan);
  const Dots dots = dots_of(dithered(scan));
  const Dots ink = dots_of(letter(0, 255));
  EXPECT_THAT(dots, ::testing::IsSubsetOf(ink));
  EXPECT_GT(dots.size() * 4, ink.size() * 3);
}

}  // namespace
}  // namespace ribbon::testing

#include "imaging/dither.h"

#include <numeric>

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
      const Image& sheet = machine.replay(job.encode()).room.sheets.at(0);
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

}  // namespace
}  // namespace ribbon::testing

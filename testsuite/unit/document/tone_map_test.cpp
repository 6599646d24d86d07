#include "document/tone_map.h"

#include <gmock/gmock.h>

namespace ribbon::document {
namespace {

/// The sRGB level of a 10-bit gray, in a picture whose brightest part has the code `peak`.
int mapped_gray(int transfer, unsigned code, unsigned peak) {
  ToneMap tones(transfer, h273::bt2020_primaries, 10);
  tones.survey({peak, peak, peak});
  tones.settle();
  const auto rgb = tones.to_srgb({code, code, code});
  EXPECT_NEAR(rgb[0], rgb[2], 1);
  return rgb[1];
}

// ITU-R BT.2408, table 1: white is 58 % in PQ and 75 % in HLG. An 18 % gray card is 38 % in both,
// which in PQ is 26 cd/m².
TEST(ToneMap, MakesPaperOfTheReferenceWhite) {
  EXPECT_GE(mapped_gray(h273::pq_transfer, 594, 594), 254);
  EXPECT_GE(mapped_gray(h273::hlg_transfer, 767, 767), 254);
  EXPECT_NEAR(mapped_gray(h273::pq_transfer, 389, 389), 100, 2);
  EXPECT_NEAR(mapped_gray(h273::hlg_transfer, 389, 389), 118, 2);
  EXPECT_EQ(mapped_gray(h273::pq_transfer, 0, 389), 0);
}

TEST(ToneMap, KeepsHighlightsApartAndTheMiddleTonesInPlace) {
  const auto level = [](unsigned code) { return mapped_gray(h273::pq_transfer, code, 769); };
  EXPECT_NEAR(level(389), 100, 2);
  EXPECT_NEAR(level(594), 240, 2);
  EXPECT_NEAR(level(668), 250, 2);
  EXPECT_EQ(level(769), 255);
  EXPECT_EQ(level(1023), 255);
}

}  // namespace
}  // namespace ribbon::document

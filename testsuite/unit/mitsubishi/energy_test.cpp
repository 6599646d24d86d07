#include <gtest/gtest.h>

#include <array>

#include "testsuite/unit/mitsubishi/strip.h"

namespace ribbon::mitsubishi {
namespace {

constexpr std::array all_speeds{Speed::fine, Speed::super_fine, Speed::ultra_fine};
constexpr std::array all_dyes{Dye::yellow, Dye::magenta, Dye::cyan};

/// Measured from the vendor's tables at row 1100, for levels 0, 16 … 255, by speed and then dye.
constexpr std::array<std::array<int, 9>, 17> measured{{
    {39308, 39308, 39308, 36550, 36936, 37436, 37918, 38938, 39245},
    {37478, 37118, 37588, 33730, 34234, 34385, 36025, 36362, 36590},
    {34117, 33647, 34097, 31270, 31201, 31633, 33165, 33561, 33502},
    {30896, 30286, 30366, 28543, 28275, 28352, 30006, 30575, 30346},
    {27716, 27475, 27115, 25552, 25876, 25531, 26955, 27875, 27387},
    {25015, 24735, 24235, 23014, 23251, 22781, 24774, 25506, 25274},
    {22844, 22454, 21954, 21017, 21107, 20637, 22563, 23336, 23065},
    {20824, 20554, 20064, 19158, 19321, 18860, 21217, 21799, 21574},
    {18873, 18703, 18223, 17354, 17572, 17121, 19553, 20121, 19917},
    {17283, 17273, 16733, 15901, 16237, 15729, 18063, 18913, 18554},
    {15452, 15662, 15022, 14216, 14722, 14121, 16362, 17342, 16756},
    {13452, 13872, 13132, 12376, 13040, 12344, 14482, 15652, 14949},
    {11691, 12492, 11581, 10756, 11743, 10886, 13042, 14228, 13592},
    {10066, 11187, 10183, 9261, 10516, 9572, 11791, 13141, 12568},
    {8811, 9966, 9091, 8251, 9368, 8671, 10531, 11821, 11359},
    {7590, 8531, 8001, 7083, 8119, 7621, 9091, 10381, 9521},
    {4000, 4000, 4000, 3680, 3760, 3760, 4000, 5182, 4000},
}};

EnergyRows built_in(const Image& picture, Speed speed, Dye dye) {
  return energies_of(picture, dye, [=](Raster& raster, const EnergySink& sink) {
    built_in_energies(raster, speed, dye, sink);
  });
}

EnergyRows flat_energies(int level, Speed speed, Dye dye, int rows = 1228) {
  return built_in(Image({8, rows}, 3, static_cast<std::uint8_t>(level)), speed, dye);
}

TEST(BuiltInEnergies, SettleWithin1600OfTheMeasuredTable) {
  for (int step = 0; step < 17; ++step) {
    for (int column = 0; column < 9; ++column) {
      const int level = std::min(16 * step, 255);
      EXPECT_NEAR(flat_energies(level, all_speeds[column / 3], all_dyes[column % 3])[1100][4],
                  measured[step][column], 1600)
          << "level " << level << ", column " << column;
    }
  }
}

TEST(BuiltInEnergies, NeverRiseAsThePictureGetsLighter) {
  for (int column = 0; column < 9; ++column) {
    int darker = 65535;
    for (int level = 0; level < 256; ++level) {
      const int energy =
          flat_energies(level, all_speeds[column / 3], all_dyes[column % 3], 1)[0][0];
      EXPECT_LE(energy, darker) << "level " << level << ", column " << column;
      darker = energy;
    }
  }
}

TEST(BuiltInEnergies, GiveAColdHeadMoreAsTheVendorDoes) {
  const EnergyRows black = flat_energies(0, Speed::fine, Dye::magenta);
  EXPECT_EQ(black[0][4], 48000);
  EXPECT_NEAR(black[100][4], 43930, 300);
  EXPECT_NEAR(black[300][4], 40641, 300);
}

TEST(BuiltInEnergies, SpreadHeatToTheNeighbouringDots) {
  Image picture({9, 200}, 3);
  for (int y = 0; y < 200; ++y) picture.row(1, y)[4] = 0;
  const std::vector<int> row = built_in(picture, Speed::fine, Dye::magenta).back();
  EXPECT_LT(row[3], row[0]);
  EXPECT_NEAR(row[3], row[5], 1);
}

TEST(BuiltInEnergies, StayUnderTheCeilingForAnyPicture) {
  for (unsigned seed = 0; seed < 180; ++seed) {
    const Speed speed = all_speeds[seed % 3];
    int highest = 0;
    for (const auto& row :
         built_in(harsh_picture({64, 800}, seed), speed, all_dyes[seed / 3 % 3])) {
      highest = std::max(highest, *std::max_element(row.begin(), row.end()));
    }
    ASSERT_LE(highest, speed == Speed::fine ? 48000 : 44000) << "seed " << seed;
  }
}

}  // namespace
}  // namespace ribbon::mitsubishi

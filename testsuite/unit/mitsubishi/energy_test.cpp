#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "drivers/mitsubishi/head_figures.h"
#include "drivers/mitsubishi/head_model.h"
#include "drivers/mitsubishi/models.h"
#include "testsuite/unit/mitsubishi/strip.h"

namespace ribbon::mitsubishi {
namespace {

constexpr std::array all_speeds{&d80_fine, &d80_super_fine, &d80_ultra_fine};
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

struct StepResponse {
  const HeadFigures* speed;
  int from;
  int to;
  std::array<int, 11> energies;
};

/// Measured likewise for magenta, with the default sharpening, where a patch starts at row 800.
constexpr std::array step_rows{794, 796, 797, 798, 799, 800, 801, 802, 803, 804, 806};
constexpr std::array<StepResponse, 18> measured_steps{{
    {&d80_fine, 255, 0, {4000, 4000, 4330, 5180, 6880, 64400, 64360, 54000, 48170, 46490, 45740}},
    {&d80_fine, 0, 255, {39360, 28660, 18060, 4060, 0, 0, 0, 0, 0, 0, 0}},
    {&d80_fine,
     192,
     64,
     {12500, 12500, 12650, 13010, 13740, 55360, 41220, 33550, 31160, 30550, 30220}},
    {&d80_fine, 64, 192, {27510, 22980, 18470, 12490, 7280, 0, 1860, 6400, 7940, 8700, 9030}},
    {&d80_fine,
     160,
     128,
     {15680, 15680, 15710, 15780, 15920, 24280, 21460, 19940, 19480, 19340, 19280}},
    {&d80_fine,
     128,
     160,
     {18720, 17810, 16890, 15670, 14610, 11820, 13510, 14440, 14760, 14910, 14980}},
    {&d80_super_fine,
     255,
     0,
     {3760, 3760, 3760, 3760, 3760, 64420, 45710, 41880, 41480, 41630, 41580}},
    {&d80_super_fine, 0, 255, {36980, 36980, 36980, 36980, 3760, 0, 0, 0, 0, 0, 0}},
    {&d80_super_fine,
     192,
     64,
     {11750, 11750, 11750, 11750, 11750, 37970, 29510, 27960, 27840, 27880, 27860}},
    {&d80_super_fine,
     64,
     192,
     {25910, 25910, 25910, 25910, 11710, 0, 4740, 7620, 9070, 9070, 9100}},
    {&d80_super_fine,
     160,
     128,
     {14740, 14740, 14740, 14740, 14740, 19980, 18290, 18000, 17980, 17980, 17980}},
    {&d80_super_fine,
     128,
     160,
     {17590, 17590, 17590, 17590, 14720, 11270, 13320, 13910, 14200, 14200, 14200}},
    {&d80_ultra_fine,
     255,
     0,
     {5180, 5180, 5180, 5180, 5180, 49470, 42240, 41860, 41540, 41580, 41550}},
    {&d80_ultra_fine, 0, 255, {38970, 38970, 38970, 38970, 15200, 0, 1880, 1910, 1940, 1950, 1990}},
    {&d80_ultra_fine,
     192,
     64,
     {14240, 14240, 14240, 14240, 14240, 32020, 29150, 29040, 28940, 28950, 28930}},
    {&d80_ultra_fine,
     64,
     192,
     {27900, 27900, 27900, 27900, 18280, 9960, 12860, 12910, 12930, 12930, 12940}},
    {&d80_ultra_fine,
     160,
     128,
     {17360, 17360, 17360, 17360, 17360, 20960, 20380, 20360, 20350, 20350, 20350}},
    {&d80_ultra_fine,
     128,
     160,
     {20140, 20140, 20140, 20140, 18180, 16480, 17070, 17080, 17090, 17090, 17090}},
}};

EnergyRows built_in(const Image& picture, const HeadFigures& figures, Dye dye, int sharpening = 4) {
  return energies_of(picture, dye, [&](Raster& raster, const EnergySink& sink) {
    head_energies(raster, figures.table(), dye, sharpening, sink);
  });
}

/// Across the whole head, since a dot's energy depends on how many others fire.
EnergyRows flat_energies(int level, const HeadFigures& figures, Dye dye, int rows) {
  return built_in(Image({head_dots, rows}, 3, static_cast<std::uint8_t>(level)), figures, dye);
}

/// The patch has the columns 800 to 1063, and runs to the end.
EnergyRows patch_energies(const StepResponse& step, int rows) {
  Image picture({head_dots, rows}, 3, static_cast<std::uint8_t>(step.from));
  for (int y = 0; y < rows - 800; ++y) std::fill_n(&picture.row(1, y)[800], 264, step.to);
  return built_in(picture, *step.speed, Dye::magenta);
}

TEST(BuiltInEnergies, SettleWithin1600OfTheMeasuredTable) {
  for (int step = 0; step < 17; ++step) {
    for (int column = 0; column < 9; ++column) {
      const int level = std::min(16 * step, 255);
      EXPECT_NEAR(
          flat_energies(level, *all_speeds[column / 3], all_dyes[column % 3], 1101)[1100][4],
          measured[step][column], 1600)
          << "level " << level << ", column " << column;
    }
  }
}

TEST(BuiltInEnergies, FollowEachMeasuredStepWithin1000Rms) {
  for (const StepResponse& step : measured_steps) {
    const EnergyRows rows = patch_energies(step, 820);
    double squares = 0;
    for (std::size_t at = 0; at < step_rows.size(); ++at) {
      squares += std::pow(rows[step_rows[at]][932] - step.energies[at], 2);
    }
    const double rms = std::sqrt(squares / step_rows.size());
    EXPECT_LT(rms, 1000) << step.from << " to " << step.to << ", gain " << step.speed->gain;
  }
}

TEST(BuiltInEnergies, FollowTheMeasuredStepAcrossTheHead) {
  constexpr std::array columns{796, 798, 799, 800, 801, 803};
  constexpr std::array<std::array<int, 6>, 3> across{{{11340, 11110, 8730, 30940, 28690, 28460},
                                                      {10880, 10710, 8640, 28650, 26680, 26520},
                                                      {13820, 13740, 11790, 30280, 28370, 28290}}};
  for (int speed = 0; speed < 3; ++speed) {
    const std::vector<int> row = patch_energies({all_speeds[speed], 192, 64}, 1110)[1100];
    for (int at = 0; at < 6; ++at) EXPECT_NEAR(row[columns[at]], across[speed][at], 1000) << speed;
  }
}

TEST(BuiltInEnergies, NeverRiseAsThePictureGetsLighter) {
  for (const ModelRow& model : model_rows()) {
    for (const SpeedRow& speed : model.speeds) {
      for (const HeatTable::Column& curve : speed.built_in->table().curve) {
        EXPECT_TRUE(std::is_sorted(curve.rbegin(), curve.rend())) << speed.vendor_file;
      }
    }
  }
}

TEST(BuiltInEnergies, GiveAColdHeadMoreAsTheVendorDoes) {
  const EnergyRows black = flat_energies(0, d80_fine, Dye::magenta, 301);
  EXPECT_NEAR(black[0][4], 48080, 50);
  EXPECT_NEAR(black[100][4], 43930, 300);
  EXPECT_NEAR(black[300][4], 40641, 300);
}

TEST(BuiltInEnergies, SpreadHeatToTheNeighbouringDots) {
  Image picture({41, 200}, 3);
  for (int y = 0; y < 200; ++y) picture.row(1, y)[20] = 0;
  const std::vector<int> row = built_in(picture, d80_fine, Dye::magenta, 0).back();
  EXPECT_LT(row[19], row[0]);
  EXPECT_NEAR(row[19], row[21], 1);
}

TEST(BuiltInEnergies, OverdriveNoBlockOfAnyPicture) {
  unsigned seed = 0;
  for (const ModelRow& model : model_rows()) {
    for (const SpeedRow& speed : model.speeds) {
      for (int sharpening = 0; sharpening <= sharpening_sets; ++sharpening, ++seed) {
        const Image picture = harsh_picture({64, 500}, seed);
        ASSERT_LE(hottest_run(built_in(picture, *speed.built_in, all_dyes[seed % 3], sharpening)),
                  50000)
            << "seed " << seed;
      }
    }
  }
}

}  // namespace
}  // namespace ribbon::mitsubishi

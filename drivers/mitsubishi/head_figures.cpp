#include "drivers/mitsubishi/head_figures.h"

#include <cmath>
#include <numbers>

namespace ribbon::mitsubishi {
namespace {

HeatTable::Column curve_column(const ToneCurve& curve) {
  HeatTable::Column column(256);
  for (int level = 0; level < 256; ++level) {
    const float dark = static_cast<float>(255 - level) / 255;
    const float turn = std::numbers::pi_v<float> * dark;
    column[level] = curve.white + (curve.black - curve.white) * dark +
                    curve.toe * (1 - std::exp(-dark / 0.04F) - dark) +
                    curve.bow * (dark * dark - dark) + curve.two_waves * std::sin(2 * turn) +
                    curve.three_waves * std::sin(3 * turn);
  }
  return column;
}

/// The fourth set, the default, is fitted to the vendor's. The others are multiples of it.
HeatTable::Column sharpening_column() {
  constexpr std::array<float, sharpening_sets> strengths{-1.5, -1, -0.5, 1, 1.5, 2, 2.5, 3, 3.5};
  constexpr std::array<float, 8> neighbours{0, 0.21F, 0, 0.145F, 0.145F, 0, 0, 0};
  HeatTable::Column column;
  for (const float strength : strengths) {
    for (const float weight : neighbours) column.push_back(strength * weight);
  }
  return column;
}

}  // namespace

HeatTable HeadFigures::table() const {
  using Column = HeatTable::Column;
  HeatTable table;
  table.row_offset.fill(Column(most_rows, 0));
  for (int dye = 0; dye < 3; ++dye) table.curve.at(dye) = curve_column(curves.at(dye));
  for (int idle = 255; idle >= 0; --idle) {
    table.load_gain.push_back(1 - edges.idle_head_cut * static_cast<float>(idle) / 255);
  }
  table.kept_cooling = table.kept_heating = Column(128, kept);
  table.gain_cooling = table.gain_heating = Column(128, gain);
  table.edge_positive.assign(edges.darker.begin(), edges.darker.end());
  table.edge_negative.assign(edges.lighter.begin(), edges.lighter.end());
  table.blur = {0.15F, 0.2F, 0.1F, 0.05F};
  constexpr float no_response = 1e6;
  table.load_change = {100, no_response, edges.load_jump, edges.load_jump, edges.load_jump};
  table.sharpening = sharpening_column();
  table.taper = Column(101, 1);
  return table;
}

// clang-format off
const HeadFigures d80_fine{
    {{{4000, 39300, 3000, 16700}, {4000, 39300, 4900, 21300}, {4000, 39300, 3900, 21100}}},
    0.995F, 0.25F,
    {{0, 0.05F, 0.15F, 0.49F, 0.72F, 0, -0.34F, -0.40F, -0.30F, -0.30F, 0},
     {0, 0.05F, 0.10F, 0.29F, 0.09F, 0, -0.05F, -0.04F, 0, 0, 0}, 0.04F, 0.08F}};
const HeadFigures d80_super_fine{
    {{{3680, 36500, 3000, 16900}, {3760, 36900, 4800, 20400}, {3760, 37400, 4100, 22300}}},
    0.995F, 0.20F,
    {{0, 0, 0, 0.11F, 0.38F, 0, -1.00F, 0, 0, 0, 0},
     {0, 0, 0.09F, 0.20F, 0.26F, 0, 0, 0, 0, 0, 0}, 0.05F, 0.11F}};
const HeadFigures d80_ultra_fine{
    {{{4000, 37900, 5400, 17100}, {5180, 38900, 6000, 19800}, {4000, 39200, 6700, 21300}}},
    0.995F, 0.10F,
    {{0, 0, 0, 0, 0, 0, -0.71F, 0, 0, 0, 0}, {}, 0.03F, 0.12F}};

// Nobody has measured the other heads at a step, so they get no edge boost.
const HeadFigures k60_fine{
    {{{1589, 35027, 6270, 25140, -1360, 80},
      {2400, 36709, 3020, 19910, -870, 700},
      {1370, 34708, 3390, 14040, -980, 100}}},
    0.995F, 0.2F};
const HeadFigures k60_ultra_fine{
    {{{3549, 37704, 3860, 15630, -50, -200},
      {4290, 39155, 2820, 18560, 190, -160},
      {3612, 37481, 1500, 9970, 690, -80}}},
    0.995F, 0.105F};
const HeadFigures k60_hg_fine{
    {{{1718, 35027, 3050, 19070, -800, 380},
      {2350, 36709, 1990, 20710, -760, 750},
      {1300, 34708, 1450, 14040, -340, 800}}},
    0.995F, 0.2F};
const HeadFigures k60_hg_ultra_fine{
    {{{2089, 36950, 3540, 18420, 360, -440},
      {2659, 38372, 3040, 19710, 350, -280},
      {2096, 36731, 1970, 14420, 800, -340}}},
    0.995F, 0.105F};
const HeadFigures kodak_fine{
    {{{2728, 33374, 2380, 10280, -260, 770},
      {3549, 36636, 910, 17620, 650, 550},
      {2881, 34708, 240, 9760, 760, 870}}},
    0.995F, 0.2F};
const HeadFigures kodak_ultra_fine{
    {{{2867, 34664, 2650, 11880, -210, 500},
      {3785, 38592, 1380, 20190, 860, 240},
      {3111, 37473, 700, 13710, 1140, 440}}},
    0.9925F, 0.15F};
const HeadFigures ask_fine{
    {{{800, 36300, 0, 0}, {800, 36300, 0, 0}, {800, 36300, 0, 0}}}, 0.996F, 0.16F};
const HeadFigures ask_super_fine{
    {{{315, 36300, 0, 0}, {315, 36300, 0, 0}, {315, 36300, 0, 0}}}, 0.991F, 0.16F};
// clang-format on

}  // namespace ribbon::mitsubishi

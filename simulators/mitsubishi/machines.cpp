#include "simulators/mitsubishi/machines.h"

#include <algorithm>

namespace ribbon::simulators::d70_family {
namespace {

std::vector<Machine> make_machines() {
  using namespace ribbon_size;
  const std::vector five_inch{r3_5x5, r5x7};
  const std::vector six_inch{r4x6, r6x8, r6x9};
  const std::vector eight_long{r6x8, r6x9};

  // clang-format off
  const Layout p3_5x5{"3.5x5", 1568, 1076, 0, five_inch, true, true, {{0, 1076}}};
  const Layout p5x5{"5x5", 1568, 1524, 0, {r5x7}, false, true, {{0, 1524}}};
  const Layout p5x7{"5x7", 1568, 2128, 0, {r5x7}, false, false, {{0, 2128}}};
  const Layout halved_5x7{"two 3.5x5", 1568, 2128, 1, {r5x7}, false, true, {{1064, 1064}, {0, 1064}}};
  const Layout p4x6{"4x6", 1864, 1228, 0, six_inch, true, true, {{0, 1228}}};
  const Layout two_2x6{"two 2x6", 1864, 1228, 5, six_inch, true, true, {{614, 614}, {0, 614}}};
  const Layout two_4x6{"two 4x6", 1864, 2730, 1, eight_long, false, true, {{1266, 1228}, {0, 1228}}};
  const Layout p6x6{"6x6", 1864, 1820, 0, eight_long, false, false, {{0, 1820}}};
  const Layout p6x8{"6x8", 1864, 2422, 0, eight_long, false, false, {{0, 2422}}};
  const Layout p6x8_5{"6x8.5", 1864, 2564, 0, {r6x9}, false, false, {{0, 2564}}};
  const Layout p6x9{"6x9", 1864, 2730, 0, {r6x9}, false, false, {{0, 2730}}};

  const std::vector<Layout> k60_layouts{
      p3_5x5, p5x7, p6x6, p6x8,
      {"two 3.5x5", 1568, 2190, 1, {r5x7}, false, true, {{1114, 1076}, {0, 1076}}},
      {"4x6", 1864, 1218, 1, six_inch, true, true, {{0, 1218}}},
      {"two 2x6", 1864, 1218, 5, six_inch, true, true, {{609, 609}, {0, 609}}},
      {"two 4x6", 1864, 2454, 1, eight_long, false, true, {{1236, 1218}, {0, 1218}}}};
  std::vector<Layout> kodak_layouts = k60_layouts;
  kodak_layouts.push_back(p5x5);
  const std::vector<Layout> d70_layouts{
      p3_5x5, p5x7, halved_5x7, p4x6, two_2x6, two_4x6, p6x6, p6x8, p6x8_5, p6x9};

  // The counts of the 6x8, the D70's 4x6 and the D80's 5x7 are known. The others are guesses.
  const std::vector<RibbonKind> d70_ribbons{
      {0x0F, 200, 1}, {0x04, 230, 1}, {0x02, 400, 1}, {0x01, 460, 1}, {0x05, 180, 1}};
  const std::vector<RibbonKind> k60_ribbons{{0x8F, 320, 2}, {0x84, 360, 2}};
  const std::vector<SpeedKind> d70_speeds{
      {0, false, &tones::d80_fine}, {3, true, &tones::d80_super}, {4, false, &tones::d80_ultra}};

  return {
      {"mitsubishi_cp-d80dw", "CP-D80DW", "CPD80D", 0x5F, 0x01, 1, false, true, 12, false, 0xFF,
       {{0x0F, 400, 2}, {0x04, 230, 1}},
       {{0, false, &tones::d80_fine}, {3, true, &tones::d80_super}, {4, true, &tones::d80_ultra}},
       {p4x6, two_2x6, two_4x6, p6x6, p6x8, p5x5, p5x7}},
      {"mitsubishi_cp-d70dw", "CP-D70DW", "CPD70D", 0x5F, 0x01, 1, true, false, 12, true, 0xFF,
       d70_ribbons, d70_speeds, d70_layouts},
      {"mitsubishi_cp-d707dw", "CP-D707DW", "CPD707", 0x5F, 0x01, 2, true, false, 12, true, 0xFF,
       d70_ribbons, d70_speeds, d70_layouts},
      {"mitsubishi_cp-k60dw-s", "CP-K60DW-S", "CPK60D", 0x5E, 0x00, 1, false, true, 0, false, 0x61,
       k60_ribbons,
       {{0, false, &tones::k60_fine, &tones::k60_hg_fine}, {4, true, &tones::k60_ultra, &tones::k60_hg_ultra}},
       k60_layouts},
      {"kodak_305", "Kodak 305", "EK305", 0x01, 0x90, 1, false, true, 0, false, 0x6C, k60_ribbons,
       {{0, false, &tones::kodak_fine}, {4, true, &tones::kodak_ultra}}, kodak_layouts},
      {"fujifilm_ask-300", "ASK-300", "ASK300", 0x5F, 0x80, 1, false, true, 12, true, 0x7A,
       d70_ribbons, {{0, false, &tones::ask_fine}, {3, true, &tones::ask_super}},
       {p3_5x5, p5x7, halved_5x7, p4x6, two_2x6, two_4x6, p6x8, p6x9}},
  };
  // clang-format on
}

}  // namespace

bool Layout::prints_on(const RibbonKind& ribbon) const {
  return std::find(ribbon_sizes.begin(), ribbon_sizes.end(), ribbon.size()) != ribbon_sizes.end();
}

const SpeedKind* Machine::speed(std::uint8_t code) const {
  for (const SpeedKind& kind : speeds) {
    if (kind.code == code) return &kind;
  }
  return nullptr;
}

const Machine* find_machine(std::string_view driver_name) {
  static const std::vector<Machine> machines = make_machines();
  for (const Machine& machine : machines) {
    if (machine.driver_name == driver_name) return &machine;
  }
  return nullptr;
}

}  // namespace ribbon::simulators::d70_family

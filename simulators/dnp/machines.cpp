#include "simulators/dnp/machines.h"

#include <algorithm>

namespace ribbon::simulators::dnp {
namespace {

bool one_of(int value, const std::vector<int>& values) {
  return std::find(values.begin(), values.end(), value) != values.end();
}

// clang-format off
const std::vector<Layout>& layouts_of(int head) {
  static const std::vector<Layout> narrow{
      {48, "4x6",     1836, 71, 1266, false, {150, 151}},
      {47, "4x4",     1236, 71, 1266, true,  {150, 151}},
      {49, "4x8",     2436, 71, 1266, false, {151}},
      {50, "4.5x4.5", 1386, 0,  1408, true,  {160, 161}},
      {51, "4.5x6",   1836, 0,  1408, false, {160, 161}},
      {52, "4.5x8",   2436, 0,  1408, false, {161}},
  };
  static const std::vector<Layout> usual{
      {2,  "4x6",   1240, 38,  1844, true,  {300, 310, 400}},
      {1,  "3.5x5", 1088, 186, 1548, true,  {200, 210}},
      {29, "5x5",   1540, 186, 1548, true,  {210}},
      {3,  "5x7",   2138, 186, 1548, false, {210}},
      {22, "",      2176, 186, 1548, true,  {210}, {1088, 1088}},
      {30, "4.5x6", 1386, 38,  1844, true,  {310, 400}},
      {27, "6x6",   1836, 38,  1844, true,  {310, 400}},
      {4,  "6x8",   2436, 38,  1844, false, {310, 400}},
      {12, "",      2498, 38,  1844, true,  {310, 400}, {1240, 1240}},
      {5,  "6x9",   2740, 38,  1844, false, {400}},
      {31, "",      2802, 38,  1844, true,  {400}, {1386, 1386}},
  };
  static const std::vector<Layout> wide{
      {6,  "8x10",      3036, 56, 2448, false, {500, 510}},
      {8,  "4x8",       1236, 56, 2448, true,  {500, 510}},
      {9,  "5x8",       1536, 56, 2448, true,  {500, 510}},
      {10, "6x8",       1836, 56, 2448, true,  {500, 510}},
      {11, "8x8",       2436, 56, 2448, true,  {500, 510}},
      {32, "7x8",       2136, 56, 2448, true,  {500, 510}},
      {33, "8x9",       2736, 56, 2448, false, {500, 510}},
      {21, "8x11.7",    3544, 56, 2448, false, {510}},
      {7,  "8x12",      3636, 56, 2448, false, {510}},
      {13, "",          2502, 56, 2448, true,  {500, 510}, {1236, 1236}},
      {14, "",          3102, 56, 2448, true,  {500, 510}, {1536, 1536}},
      {16, "",          2802, 56, 2448, true,  {500, 510}, {1536, 1236}},
      {17, "",          3102, 56, 2448, true,  {500, 510}, {1836, 1236}},
      {15, "",          3702, 56, 2448, true,  {510}, {1836, 1836}},
      {20, "",          3768, 56, 2448, true,  {510}, {1236, 1236, 1236}},
      {18, "",          3402, 56, 2448, true,  {510}, {1836, 1536}},
      {19, "",          3702, 56, 2448, true,  {510}, {2436, 1236}},
      {34, "148x210",   1784, 16, 2528, true,  {600}},
      {35, "",          3598, 16, 2528, true,  {600}, {1784, 1784}},
      {41, "210x297",   3544, 16, 2528, false, {600}},
      {36, "101.6x210", 1236, 16, 2528, true,  {600}},
      {37, "127x210",   1536, 16, 2528, true,  {600}},
      {38, "152.4x210", 1836, 16, 2528, true,  {600}},
      {39, "203.2x210", 2436, 16, 2528, true,  {600}},
      {40, "210x254",   3036, 16, 2528, false, {600}},
      {43, "",          3102, 16, 2528, true,  {600}, {1536, 1536}},
  };
  if (head == 1408) return narrow;
  return head == 2560 ? wide : usual;
}

std::vector<Machine> all_machines() {
  const std::vector<Roll> ds40{{300, "4x6", 400}, {200, "3.5x5", 460}, {210, "5x7", 230}, {310, "6x8", 200}, {400, "6x9", 180}};
  const std::vector<Roll> ds620{{310, "6x8", 200}, {300, "4x6", 400}, {200, "3.5x5", 420}, {210, "5x7", 230}, {400, "6x9", 180}};
  const std::vector<Roll> rx1{{300, "4x6", 700}, {210, "5x7", 350}, {310, "6x8", 350}};
  const std::vector<Roll> ds80{{500, "8x10", 130}, {510, "8x12", 110}};
  const std::vector<Roll> ds820{{500, "8x10", 130}, {510, "8x12", 110}, {600, "210x297", 110}};
  const std::vector<Roll> qw410{{150, "4x6", 150}, {151, "4x8", 110}, {160, "4.5x6", 150}, {161, "4.5x8", 110}};
  return {
      {"dnp_ds40",       Kind::ds40,  false, "DS40",   160, 1920, 9,    1240, ds40},
      {"citizen_cx",     Kind::ds40,  true,  "CX",     160, 1920, 9,    1240, ds40},
      {"dnp_ds80",       Kind::ds80,  false, "DS80",   130, 2560, 35,   3036, ds80},
      {"citizen_cx-w",   Kind::ds80,  true,  "CX-W",   130, 2560, 35,   3036, ds80},
      {"dnp_ds-rx1",     Kind::rx1,   false, "DS-RX1", 207, 1920, 12.5, 1240, rx1},
      {"citizen_cy",     Kind::rx1,   true,  "CY",     120, 1920, 15,   1240, rx1},
      {"citizen_cy-02",  Kind::rx1,   true,  "CY-02",  207, 1920, 12.5, 1240, rx1},
      {"dnp_ds620",      Kind::ds620, false, "DS620",  152, 1920, 8.5,  1240, ds620},
      {"citizen_cx-02",  Kind::ds620, true,  "CX-02",  110, 1920, 8.5,  1240, ds620},
      {"dnp_ds820",      Kind::ds820, false, "DS820",  106, 2560, 30,   3036, ds820},
      {"citizen_cx-02w", Kind::ds820, true,  "CX-02W", 100, 2560, 30,   3036, ds820},
      {"dnp_qw410",      Kind::qw410, false, "QW410",  109, 1408, 19,   1836, qw410},
      {"citizen_cz-01",  Kind::qw410, true,  "CZ-01",  109, 1408, 19,   1836, qw410},
  };
}
// clang-format on

bool has_code(const Machine& machine, int code) {
  const int firmware = machine.firmware;
  switch (machine.kind) {
    case Kind::ds40:
      return !one_of(code, {29, 30, 31}) && (code != 22 || firmware >= 150) &&
             (code != 27 || firmware >= 160);
    case Kind::ds80:
      return code < 32;
    case Kind::rx1:
      return !one_of(code, {5, 30, 31}) && (code != 22 || firmware >= 120) &&
             (!one_of(code, {27, 29}) || firmware >= 206);
    case Kind::ds620:
      return !one_of(code, {5, 30, 31}) || firmware >= 110;
    case Kind::ds820:
      return code != 38 || machine.citizen || firmware >= 106;
    case Kind::qw410:
      break;
  }
  return true;
}

}  // namespace

bool Layout::prints_on(int media_code) const { return one_of(media_code, media); }

std::span<const Layout> Machine::layouts() const { return layouts_of(head); }

const Layout* Machine::layout(int code) const {
  for (const Layout& known : layouts()) {
    if (known.code == code && has_code(*this, code)) return &known;
  }
  return nullptr;
}

bool Machine::has_matte() const {
  return (kind != Kind::ds40 && kind != Kind::ds80) || firmware >= 130;
}

bool Machine::has_overcoat(int overcoat) const {
  if (overcoat == 0 || overcoat == 1) return has_matte();
  if (overcoat != 21 && overcoat != 22) return false;
  if (kind != Kind::ds620) return kind == Kind::ds820;
  if (citizen) return overcoat == 22 || firmware >= 101;
  return firmware >= (overcoat == 22 ? 130 : 152);
}

bool Machine::has_two_inch_cut() const {
  return kind == Kind::ds620 || (kind == Kind::ds40 && firmware >= 140) ||
         (kind == Kind::rx1 && firmware >= 110);
}

bool Machine::has_free_cut(int code) const {
  if (kind == Kind::ds40) return code == 4 && firmware >= 160;
  if (kind == Kind::ds620) return code == 4 || citizen || firmware >= 120;
  return has_speeds();
}

bool Machine::tells_reserve() const {
  return has_speeds() || (kind == Kind::rx1 && firmware >= 200);
}

bool Machine::is_oversize(int code, bool fine, bool matte) const {
  if (!fine) return false;
  if (kind == Kind::ds40 || kind == Kind::rx1) return matte && one_of(code, {3, 4, 5, 12, 22});
  if (kind == Kind::ds80) return matte && one_of(code, {7, 15, 19, 20, 21});
  return kind == Kind::ds620 && one_of(code, {5, 31});
}

std::optional<Machine> machine_for(std::string_view driver_name) {
  for (const Machine& machine : all_machines()) {
    if (machine.driver_name == driver_name) return machine;
  }
  return std::nullopt;
}

bool is_half_panel(int code, int media_code) {
  switch (media_code) {
    case 210:
      return code == 1;
    case 310:
      return code == 2;
    case 400:
      return one_of(code, {2, 30});
    case 500:
      return one_of(code, {8, 9});
    case 510:
      return one_of(code, {8, 9, 10});
    default:
      return media_code == 600 && one_of(code, {34, 37});
  }
}

}  // namespace ribbon::simulators::dnp

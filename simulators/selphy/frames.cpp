#include "simulators/selphy/frames.h"

#include <algorithm>

namespace ribbon::simulators::selphy {
namespace {

using namespace std::chrono_literals;
using Role = Stage::Role;
using Head = std::array<std::uint8_t, 4>;

// Estimates, which add up to the 45 s or so that a postcard takes.
constexpr Duration pick_time = 300ms;
constexpr Duration pass_time = 10s;
constexpr Duration step_time = 2s;

Stage feed(Head head) { return {Role::feed, head, pick_time}; }
Stage want(int planes, Head head) { return {Role::want, head, {}, planes}; }
Stage pass(Head head) { return {Role::print, head, pass_time}; }
Stage turn(Head head) { return {Role::print, head, step_time}; }
Stage done(Head head) { return {Role::done, head, 500ms}; }
Stage leave(Head head) { return {Role::leave, head, 1s}; }

std::vector<Stage> colour_stages(Kind kind) {
  // clang-format off
  switch (kind) {
    case Kind::cp:
      return {feed({2, 0, 0, 0x00}), feed({2, 0, 0, 0x10}),
              want(1, {2, 0, 0, 0x70}), pass({2, 0, 0, 0x70}),
              want(2, {4}), pass({4}),
              want(3, {8}), pass({8}),
              pass({0x10}), done({0x20})};
    case Kind::cp10:
      return {feed({2}),
              want(1, {2}), pass({2}),
              want(2, {4}), pass({4}),
              want(3, {8}), pass({8}),
              pass({0x10}), done({0x20})};
    case Kind::es1:
      return {feed({4, 0, 0}),
              want(1, {4, 0, 1}), pass({4, 0, 1}),
              want(2, {4, 0, 3}), pass({4, 0, 3}),
              want(3, {4, 0, 7}), {Role::print, {4, 0, 7}, 2 * pass_time},
              done({4, 0, 0}), leave({5, 0, 0}), leave({6, 0, 0})};
    case Kind::es2:
      return {want(1, {3, 0, 1}), turn({4, 0, 1}), pass({5, 0, 1}),
              want(2, {6, 0, 3}), pass({8, 0, 3}),
              want(3, {9, 0, 7}), {Role::print, {9, 0, 7}, 2 * pass_time},
              done({9, 0, 0}), leave({0x0B}), leave({0x0C}), leave({0x0F}), leave({0x13})};
    case Kind::es3:
      return {want(1, {1, 0xFF, 1}), pass({3, 0xFF, 1}),
              want(2, {3, 0xFF, 2}), pass({5, 0xFF, 2}),
              want(3, {5, 0xFF, 3}), pass({7, 0xFF, 3}),
              pass({0x0B, 0xFF, 3}), turn({0x13, 0xFF, 3}), done({0, 0xFF, 0x10})};
    case Kind::es40:
      return {want(1, {0, 1, 1}), pass({0, 3, 1}),
              want(2, {0, 3, 2}), pass({0, 5, 2}),
              want(3, {0, 5, 3}), pass({0, 7, 3}),
              pass({0, 0x0B, 0xFF}), turn({0, 0x0E, 0xFF}), done({0, 0, 0x10})};
    case Kind::cp790:
      return {feed({0, 0, 1}),
              want(1, {0, 1, 1}), pass({0, 3, 1}),
              want(2, {0, 3, 2}), pass({0, 5, 2}),
              want(3, {0, 5, 3}), {Role::print, {0, 0x0B, 0xFF}, 2 * pass_time},
              turn({0, 0x0E, 0xFF}), done({0, 0, 0x10})};
    case Kind::stream:
      break;
  }
  // clang-format on
  // No state says "done": the sheet is out when the printer is idle again.
  return {want(3, {2}), feed({2}),    pass({4}),        pass({8}),
          pass({0x10}), pass({0x20}), {Role::done, {1}}};
}

std::uint8_t code_of(std::optional<Stock> stock, int postcard, int step, std::uint8_t absent) {
  return stock ? static_cast<std::uint8_t>(postcard + step * static_cast<int>(*stock)) : absent;
}

std::uint8_t nibbles_of(const Condition& now) {
  return code_of(now.tray, 0x10, 0x10, 0) | code_of(now.ribbon, 1, 1, 0);
}

std::uint8_t high_byte(std::uint16_t code) { return static_cast<std::uint8_t>(code >> 8); }
std::uint8_t low_byte(std::uint16_t code) { return static_cast<std::uint8_t>(code); }
std::uint8_t if_set(unsigned condition, std::uint8_t value) { return condition != 0 ? value : 0; }

Head head_of(const Condition& now, Head idle_head) {
  return now.stage != nullptr ? now.stage->head : idle_head;
}

StatusFrame cp_frame(const Machine& machine, const Condition& now) {
  Head head = head_of(now, {1, 0, 0, if_set(now.whim & 1, 0x70)});
  if (now.error != 0) head = {2, 0, low_byte(now.error), 0};
  if (machine.kind == Kind::cp10) return {head[0], 0, head[2]};
  const std::uint8_t battery = if_set(now.whim & 2, 1);
  const std::uint8_t last = machine.sets_last_status_byte ? 1 : 0;
  return {head[0], 0, head[2], 0, head[3], 0, nibbles_of(now), battery, 0, 0, 0, last};
}

StatusFrame es1_frame(const Condition& now) {
  if (now.error == 0x0201) return {2, 1, 0, 0, 1, 0xFF, 0xFF, 0xFF, 0, 0x80, 0, 0};
  if (now.error == 0x0200) return {2, 0, 0, 0, 1, 0xFF, 0xFF, 0xFF, 0, 0, 0, 0};
  const Head head = now.error != 0 ? Head{high_byte(now.error)} : head_of(now, {2});
  return {head[0], head[1], head[2], 0, 2, 1, code_of(now.ribbon, 1, 1, 0xFF), 1};
}

StatusFrame es2_frame(const Condition& now) {
  if (now.error == 0x0200) return {2, 0, 0, 0, 5, 5, 2};
  const std::uint8_t media = code_of(now.ribbon, 1, 1, 5);
  const std::uint8_t labels = now.ribbon == Stock::c ? if_set(now.whim & 2, 1) : 0;
  if (now.error != 0) {
    const std::uint8_t in_job = now.error == 0x1400 && now.stage != nullptr ? 1 : 0;
    return {high_byte(now.error), low_byte(now.error), in_job, 0, media, 0, labels, 0, in_job};
  }
  const Head head = head_of(now, {2});
  const bool ending = now.stage != nullptr && now.stage->role >= Role::done;
  return {head[0], head[1], head[2], 0, media, 0, labels, if_set(ending ? 0 : now.whim & 1, 0xFF)};
}

StatusFrame es3_frame(const Condition& now) {
  Head head = head_of(now, {0, 0xFF, 0});
  if (now.error != 0) head = now.error == 0x010F ? Head{1, 0xFF, 0x10} : Head{0, 0xFF, 1};
  StatusFrame frame{head[0], head[1], head[2], 0, 0xFF, 0xFF, 0xFF, 0xFF};
  frame[8] = high_byte(now.error);
  frame[10] = low_byte(now.error);
  return frame;
}

StatusFrame es40_or_cp790_frame(Kind kind, const Condition& now) {
  Head head = head_of(now, {0, 0, if_set(now.whim & 1, 0xFF)});
  if (kind == Kind::cp790 && now.error != 0) head = {0, 0, 1};
  StatusFrame frame{head[0], head[1], head[2], low_byte(now.error)};
  if (kind == Kind::es40) {
    frame[11] = code_of(now.tray, 0x11, 0x11, 0);
  } else {
    frame[4] = code_of(now.ribbon, 0, 0x10, 0xFF);
    frame[5] = code_of(now.tray, 0, 1, 0xFF);
    frame[11] = 2;
  }
  return frame;
}

}  // namespace

std::vector<Stage> stages_of(const Machine& machine, bool black_and_white) {
  std::vector<Stage> stages = colour_stages(machine.kind);
  if (machine.lingers) stages.at(stages.size() - 2).time = 120s;
  if (!black_and_white) return stages;
  // After its one plane, a black-and-white sheet ends on the status that would ask for magenta.
  const auto magenta =
      std::find_if(stages.begin(), stages.end(), [](const Stage& s) { return s.planes == 2; });
  *magenta = done(magenta->head);
  stages.erase(magenta + 1, std::find_if(magenta + 1, stages.end(),
                                         [](const Stage& s) { return s.role == Role::leave; }));
  return stages;
}

StatusFrame frame_of(const Machine& machine, const Condition& condition) {
  switch (machine.kind) {
    case Kind::cp:
    case Kind::cp10:
      return cp_frame(machine, condition);
    case Kind::es1:
      return es1_frame(condition);
    case Kind::es2:
      return es2_frame(condition);
    case Kind::es3:
      return es3_frame(condition);
    case Kind::es40:
    case Kind::cp790:
      return es40_or_cp790_frame(machine.kind, condition);
    case Kind::stream:
      break;
  }
  const std::uint8_t state = head_of(condition, {1})[0];
  const std::uint8_t power = condition.battery_low ? 3 : if_set(condition.whim & 2, 1);
  return {state, 0, low_byte(condition.error), 0, 0, 0, nibbles_of(condition), power};
}

}  // namespace ribbon::simulators::selphy

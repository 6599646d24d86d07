#include "drivers/compuprint/offset.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace ribbon::compuprint {
namespace {

double in_millimetres(int distance) {
  return std::round(std::abs(distance) * 254.0 / units_per_inch) / 10;
}

}  // namespace

void InkBounds::add(int from_x, int from_y, int to_x, int to_y) {
  left = std::min(left, from_x);
  top = std::min(top, from_y);
  right = std::max(right, to_x);
  bottom = std::max(bottom, to_y);
}

Offset possible_offset(const Form& form, const InkBounds& ink, int feed_step) {
  Offset offset = form.offset;
  if (!ink.empty()) {
    offset.x = std::clamp(offset.x, -std::max(0, ink.left), std::max(0, form.reach - ink.right));
    offset.y = std::clamp(offset.y, -std::max(0, ink.top),
                          std::max(0, form.printable_length - ink.bottom));
  }
  constexpr int dot = units_per_inch / 180;
  return {offset.x / dot * dot, offset.y / feed_step * feed_step};
}

OffsetShortfall::OffsetShortfall(const Form& form, int feed_step)
    : asked_(possible_offset(form, {}, feed_step)), least_(asked_) {}

void OffsetShortfall::add(Offset moved) {
  if (std::abs(moved.x) < std::abs(least_.x)) least_.x = moved.x;
  if (std::abs(moved.y) < std::abs(least_.y)) least_.y = moved.y;
}

std::string OffsetShortfall::note() const {
  std::string ways;
  const auto add_way = [&](int moved, int asked, const char* way) {
    if (in_millimetres(moved) == in_millimetres(asked)) return;
    ways += fmt::format("{}{:g} mm {} instead of {:g} mm", ways.empty() ? "" : ", and ",
                        in_millimetres(moved), way, in_millimetres(asked));
  };
  add_way(least_.x, asked_.x, asked_.x > 0 ? "right" : "left");
  add_way(least_.y, asked_.y, asked_.y > 0 ? "down" : "up");
  if (ways.empty()) return {};
  return fmt::format("Moved the print less than the offset asks, to keep it on the form: {}.",
                     ways);
}

}  // namespace ribbon::compuprint

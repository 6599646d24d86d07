#include "simulators/compuprint/paper.h"

#include <algorithm>
#include <bit>

namespace ribbon::simulators::compuprint {
namespace {

constexpr int units_per_pixel = across_per_inch / 360;
constexpr int letter_width = across_per_inch * 17 / 2;

/// Three pixels square has the area of a round dot of 0.24 mm.
void draw_dot(Image& sheet, int x, int y, int radius) {
  for (int row = std::max(0, y - radius); row <= std::min(sheet.height() - 1, y + radius); ++row) {
    const auto pixels = sheet.row(0, row);
    const int last = std::min(sheet.width() - 1, x + radius);
    for (int column = std::max(0, x - radius); column <= last; ++column) pixels[column] = 0;
  }
}

}  // namespace

Paper::Paper(const Setup& setup, Environment& environment)
    : setup_(setup),
      environment_(environment),
      length_(setup.form_length.value_or(setup.default_form_length)) {}

bool Paper::ink(Dot dot) {
  const int y = position_ + dot.y;
  if (y < 0 || dot.x < 0 || dot.x >= setup_.line_width) return true;
  if (setup_.paper_width && first_column(*setup_.paper_width) + dot.x >= *setup_.paper_width) {
    return false;
  }
  if (setup_.cut_sheets && y >= length_) return false;

  if (y >= static_cast<int>(rows_.size())) rows_.resize(y + 1);
  rows_[y].resize(setup_.line_width / units_per_pixel / 64 + 1);
  const int pixel = dot.x / units_per_pixel;
  rows_[y][pixel / 64] |= std::uint64_t{1} << pixel % 64;
  rightmost_ = std::max(rightmost_, dot.x);
  return true;
}

void Paper::advance(int distance) {
  position_ += distance;
  while (position_ >= length_) {
    deliver_form(length_);
    position_ = setup_.cut_sheets ? 0 : position_ - length_;
  }
}

void Paper::reverse(int distance) { position_ = std::max(0, position_ - distance); }

void Paper::eject_if_used() {
  while (!rows_.empty()) advance(length_ - position_);
}

void Paper::suit(int length) {
  // No form is shorter than an inch, and a job that says so must not bury the tray in slivers.
  if (!setup_.form_length && length >= down_per_inch && length > position_) length_ = length;
}

void Paper::reload() {
  if (setup_.form_length) return;
  eject_if_used();
  position_ = 0;
}

void Paper::tear_off() {
  if (setup_.form_length || position_ < down_per_inch) return;
  deliver_form(position_);
  position_ = 0;
}

int Paper::width_for(int length) const {
  if (setup_.paper_width) return *setup_.paper_width;
  if (rightmost_ >= 8 * across_per_inch) return across_per_inch * 119 / 8;
  const bool a4 = std::abs(length - millimetres(297).dots(down_per_inch)) <= down_per_inch / 25;
  return a4 ? millimetres(210).dots(across_per_inch) : letter_width;
}

/// Where the operator sets the tractors: the first column lies inside the sprocket strip, or a
/// quarter inch inside a plain edge, and paper wider than the line is centred on it.
int Paper::first_column(int width) const {
  const int edge = width > 9 * across_per_inch ? across_per_inch / 2
                   : width == millimetres(210).dots(across_per_inch)
                       ? (width - 8 * across_per_inch) / 2
                       : across_per_inch / 4;
  return std::max(edge, (width - setup_.line_width) / 2);
}

void Paper::deliver_form(int length) {
  const int width = width_for(length);
  const int left = first_column(width) / units_per_pixel;
  const int used = std::min(length, static_cast<int>(rows_.size()));
  Image sheet({width / units_per_pixel, length}, 1);
  for (int y = 0; y < used; ++y) {
    int x = left;
    for (std::uint64_t bits : rows_[y]) {
      for (; bits != 0; bits &= bits - 1) {
        draw_dot(sheet, x + std::countr_zero(bits), y, setup_.exact_dots ? 0 : 1);
      }
      x += 64;
    }
  }
  rows_.erase(rows_.begin(), rows_.begin() + used);
  if (rows_.empty()) rightmost_ = 0;
  environment_.deliver(sheet);
}

}  // namespace ribbon::simulators::compuprint

#include "simulators/compuprint/mechanism.h"

#include <algorithm>

namespace ribbon::simulators::compuprint {
namespace {

// The vendor gives none of these speeds. They are usual for a printer of this class.
constexpr int feed_inches_per_second = 5;
constexpr int return_inches_per_second = 48;

Duration travel_time(int distance, int per_second) {
  return Duration(std::chrono::seconds(1)) * distance / per_second;
}

}  // namespace

Mechanism::Mechanism(const Setup& setup, Environment& environment)
    : setup_(setup),
      environment_(environment),
      paper_(setup, environment),
      form_length_(setup.default_form_length) {}

void Mechanism::strike(Dot dot, int inches_per_second) {
  // Backspacing can pile up dots without end, and a printer whose buffer is full prints it.
  constexpr std::size_t full_buffer = 1 << 20;
  if (line_.size() >= full_buffer) print_line();
  line_speed_ = line_.empty() ? inches_per_second : std::min(line_speed_, inches_per_second);
  line_.push_back(dot);
}

void Mechanism::print_line() {
  if (line_.empty()) return;
  bool on_paper = true;
  int left = line_.front().x;
  int right = left;
  for (const Dot& dot : line_) {
    on_paper = paper_.ink(dot) && on_paper;
    left = std::min(left, dot.x);
    right = std::max(right, dot.x);
  }
  if (!on_paper && setup_.mode != Mode::lenient)
    environment_.violation("A line printed off the paper.");
  time_ += travel_time(right - left, line_speed_ * across_per_inch);
  if (one_way_) time_ += travel_time(right - left, return_inches_per_second * across_per_inch);
  printed_ = true;
  line_.clear();
}

void Mechanism::feed(int distance) {
  print_line();
  distance = std::max(distance - distance % setup_.feed_step, -y_);
  if (skip_ > 0 && distance > 0 && y_ + distance >= form_length_ - skip_) {
    distance = form_length_ - y_;
  }
  move_paper(distance);
}

void Mechanism::form_feed() {
  print_line();
  move_paper(setup_.cut_sheets ? paper_.length() - paper_.position() : form_length_ - y_);
}

void Mechanism::set_form_length(int length) {
  form_length_ = length;
  skip_ = 0;
  y_ %= length;
  paper_.suit(length);
}

void Mechanism::set_top_of_form() {
  y_ = 0;
  printed_ = false;
}

void Mechanism::move_paper(int distance) {
  time_ += travel_time(std::abs(distance), feed_inches_per_second * down_per_inch);
  if (distance < 0) {
    paper_.reverse(-distance);
  } else {
    paper_.advance(distance);
  }
  y_ = setup_.cut_sheets ? paper_.position() : (y_ + distance) % form_length_;
  if (y_ == 0 && distance > 0) printed_ = false;
}

}  // namespace ribbon::simulators::compuprint

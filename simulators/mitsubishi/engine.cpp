#include "simulators/mitsubishi/engine.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace ribbon::simulators::d70_family {
namespace {

/// A fault strikes every deck, unless it starts with one of these.
constexpr std::array<std::string_view, 2> deck_prefixes{"lower-", "upper-"};

}  // namespace

Engine::Engine(const Setup& setup, Environment& environment, UsbTiming& timing)
    : setup_(setup),
      environment_(environment),
      time_(environment.clock().now()),
      asleep_(setup.asleep),
      sleep_minutes_(setup.sleep_minutes),
      last_active_(time_) {
  for (int deck = 0; deck < setup.machine.decks; ++deck) {
    decks_.emplace_back(setup, deck, environment, timing, records_);
  }
}

std::vector<Choice> Engine::faults() const {
  std::vector<Choice> faults = Deck::faults();
  if (decks_.size() == 1) return faults;
  for (const Choice& fault : Deck::faults()) {
    if (fault.keyword.starts_with("error-")) continue;
    faults.push_back(
        {fmt::format("{}{}", deck_prefixes[0], fault.keyword), "Lower deck: " + fault.label});
    faults.push_back(
        {fmt::format("{}{}", deck_prefixes[1], fault.keyword), "Upper deck: " + fault.label});
  }
  return faults;
}

void Engine::run_decks() {
  time_ = environment_.clock().now();
  for (Deck& deck : decks_) {
    deck.run_until(time_);
    last_active_ = std::max(last_active_, deck.last_job_ended());
  }
}

void Engine::catch_up() {
  run_decks();
  if (!powered_) {
    powered_ = true;
    last_active_ = time_;
    for (Deck& deck : decks_) deck.power_on();
  }
  if (std::string fault = environment_.fault(); fault != fault_) {
    fault_ = std::move(fault);
    change_fault(fault_);
  }
}

void Engine::change_fault(std::string_view fault) {
  for (std::size_t index = 0; index < decks_.size(); ++index) {
    std::string_view own = fault.starts_with(deck_prefixes.at(1 - index)) ? "" : fault;
    if (own.starts_with(deck_prefixes.at(index))) own.remove_prefix(deck_prefixes.at(index).size());
    if (decks_[index].set_fault(own)) asleep_ = false;  // Someone is at the printer.
  }
  last_active_ = time_;
}

Readings Engine::readings() const {
  Readings readings{0, asleep_, sleep_minutes_};
  for (const Deck& deck : decks_) {
    readings.banks_in_use += deck.jobs_held();
    readings.decks.push_back(deck.readings());
  }
  return readings;
}

void Engine::doze(Duration grace) {
  const Duration delay = setup_.pace.scaled(std::chrono::minutes(sleep_minutes_));
  if (delay > Duration::zero() && readings().banks_in_use == 0 &&
      time_ >= last_active_ + delay + grace) {
    asleep_ = true;
  }
}

void Engine::wake() {
  if (asleep_) {
    for (Deck& deck : decks_) deck.wake();
  }
  asleep_ = false;
  last_active_ = time_;
}

void Engine::power_off() {
  if (!powered_) return;
  run_decks();
  for (Deck& deck : decks_) deck.power_off();
  records_.clear();
  powered_ = false;
  asleep_ = false;
}

void Engine::record(int id, int state) {
  last_active_ = time_;
  records_.record(id, state);
  if (state != job_state::receiving) return;
  for (Deck& deck : decks_) deck.forget_power_cut();  // Its remedy is to send the print again.
}

void Engine::submit(const Header& header, std::vector<Image> sheets) {
  decks_.at(header.deck).submit(header, std::move(sheets));
}

void Engine::cancel(int id) {
  for (Deck& deck : decks_) deck.cancel(id);
}

}  // namespace ribbon::simulators::d70_family

#include "access/throttle.h"

#include <algorithm>

namespace ribbon::access {
namespace {

constexpr int free_guesses = 5;
constexpr std::chrono::seconds first_guess_wait{2};
constexpr std::chrono::seconds longest_guess_wait{300};
constexpr std::chrono::hours guesses_forgotten_after{1};
constexpr std::size_t guesses_a_minute = 20;
constexpr std::size_t most_trusted_addresses = 8;

}  // namespace

std::chrono::seconds Throttle::wait(const std::string& address, TimePoint now) const {
  TimePoint next = now;
  if (const auto found = failures_.find(address);
      found != failures_.end() && found->second.count >= free_guesses) {
    const int doublings = std::min(found->second.count - free_guesses, 16);
    next = std::max(next, found->second.last +
                              std::min(first_guess_wait * (1 << doublings), longest_guess_wait));
  }
  if (latest_.size() == guesses_a_minute &&
      std::find(trusted_.begin(), trusted_.end(), address) == trusted_.end()) {
    next = std::max(next, latest_.front() + std::chrono::minutes(1));
  }
  return std::chrono::ceil<std::chrono::seconds>(next - now);
}

void Throttle::failed(const std::string& address, TimePoint now) {
  std::erase_if(failures_, [&](const auto& entry) {
    return now - entry.second.last > guesses_forgotten_after;
  });
  Failures& failures = failures_[address];
  failures = {failures.count + 1, now};
  latest_.push_back(now);
  if (latest_.size() > guesses_a_minute) latest_.pop_front();
}

void Throttle::succeeded(const std::string& address) {
  failures_.erase(address);
  std::erase(trusted_, address);
  trusted_.push_back(address);
  if (trusted_.size() > most_trusted_addresses) trusted_.pop_front();
}

}  // namespace ribbon::access

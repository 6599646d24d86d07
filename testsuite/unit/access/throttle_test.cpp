#include "access/throttle.h"

#include <gtest/gtest.h>

namespace ribbon::access {
namespace {

using namespace std::chrono_literals;

/// How many guesses get through in a day, each from the address that `address_for` gives.
int guesses_in_a_day(std::string (*address_for)(int)) {
  Throttle throttle;
  int guesses = 0;
  for (TimePoint now; now < TimePoint(24h); now += 1s) {
    while (throttle.wait(address_for(guesses), now) == 0s)
      throttle.failed(address_for(guesses++), now);
  }
  return guesses;
}

TEST(Throttle, WaitsDoubleAfterFiveSlipsAndEndWithTheRightPassword) {
  Throttle throttle;
  for (const auto wait : {0s, 0s, 0s, 0s, 2s, 4s, 8s}) {
    throttle.failed("phone", {});
    EXPECT_EQ(throttle.wait("phone", {}), wait);
  }
  EXPECT_EQ(throttle.wait("laptop", {}), 0s);
  throttle.succeeded("phone");
  EXPECT_EQ(throttle.wait("phone", {}), 0s);
}

TEST(Throttle, OneAddressGetsAboutThreeHundredGuessesADay) {
  EXPECT_NEAR(guesses_in_a_day([](int) { return std::string("phone"); }), 300, 5);
}

TEST(Throttle, FreshAddressesShareTwentyGuessesAMinute) {
  EXPECT_EQ(guesses_in_a_day([](int guess) { return std::to_string(guess); }), 20 * 60 * 24);
}

TEST(Throttle, AFloodDoesNotLockOutWhereTheOwnerHasBeen) {
  Throttle throttle;
  throttle.succeeded("laptop");
  for (int guess = 0; guess < 20; ++guess) throttle.failed(std::to_string(guess), {});
  EXPECT_EQ(throttle.wait("phone", {}), 60s);
  EXPECT_EQ(throttle.wait("laptop", {}), 0s);
}

}  // namespace
}  // namespace ribbon::access

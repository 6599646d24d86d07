#include "queue/events.h"

#include <gtest/gtest.h>

#include <thread>

#include "queue/status/alarms.h"

namespace ribbon::queue {
namespace {

using namespace std::chrono_literals;
using Kinds = std::vector<Event::Kind>;

TEST(EventLog, KeepsTheLatestInOrder) {
  EventLog log(3);
  for (int count = 0; count < 5; ++count) log.add({});
  ASSERT_EQ(log.after(0).size(), 3U);
  EXPECT_EQ(log.after(0).front().sequence, 3U);
  EXPECT_EQ(log.after(4).at(0).sequence, 5U);
  EXPECT_TRUE(log.after(5, 1ms).empty());
  EXPECT_TRUE(log.after(99).empty());
}

TEST(EventLog, AWaitEndsWithAnEventOrAStop) {
  EventLog log;
  const std::jthread writer([&] { log.add({Event::Kind::queue_added}); });
  EXPECT_EQ(log.after(0, 1h).at(0).kind, Event::Kind::queue_added);
  const std::stop_source stop;
  const std::jthread stopper([source = stop]() mutable { source.request_stop(); });
  EXPECT_TRUE(log.after(1, 1h, stop.get_token()).empty());
}

TEST(Alarms, AFaultIsToldOnceHoweverOftenThePrinterTriesAgain) {
  const Status jam{{Reason::media_jam}, true};
  Alarms alarms;
  EXPECT_EQ(alarms.update(jam, 0, TimePoint(10s)), Kinds{Event::Kind::printer_blocked});
  EXPECT_EQ(alarms.update({}, 0, TimePoint(11s)), Kinds{});
  EXPECT_EQ(alarms.update(jam, 0, TimePoint(12s)), Kinds{});
  EXPECT_EQ(alarms.update({}, 0, TimePoint(14s)), Kinds{Event::Kind::printer_recovered});
  const Status low{{Reason::marker_supply_low}};
  EXPECT_EQ(alarms.update(low, 0, TimePoint(15s)), Kinds{Event::Kind::printer_ran_low});
  EXPECT_EQ(alarms.update(low, 0, TimePoint(16s)), Kinds{});
}

TEST(Alarms, OnlyASheetProvesThatASelphyHasBeenRefilled) {
  const Status idle{.loaded_media = {{"postcard"}}};
  Alarms alarms;
  alarms.update({{Reason::media_empty}, true}, 7, TimePoint(0s));
  EXPECT_EQ(alarms.update(idle, 7, TimePoint(60s)), Kinds{});
  EXPECT_EQ(alarms.update(idle, 8, TimePoint(61s)), Kinds{Event::Kind::printer_recovered});
}

}  // namespace
}  // namespace ribbon::queue

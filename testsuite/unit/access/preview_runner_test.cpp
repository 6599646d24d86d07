#include "web/preview/preview_runner.h"

#include <gtest/gtest.h>
#include <sys/resource.h>

#include <thread>

#include "core/clock.h"
#include "core/refusal.h"

namespace ribbon::web {
namespace {

bool still_wanted() { return false; }

TEST(PreviewRunner, DevelopsOneAtATimeAndInTheBackground) {
  PreviewRunner runner;
  std::atomic<int> inside = 0;
  std::atomic<int> done = 0;
  const auto work = [&](const std::stop_token& stop) {
    EXPECT_EQ(++inside, 1);
    EXPECT_GE(getpriority(PRIO_PROCESS, 0), 10);
    real_clock().sleep(std::chrono::milliseconds(5), stop);
    --inside;
    ++done;
  };
  std::vector<std::jthread> guests(6);
  for (auto& guest : guests) guest = std::jthread([&] { runner.run(work, still_wanted); });
  guests.clear();
  EXPECT_EQ(done, 6);
}

TEST(PreviewRunner, ASlowPreviewHoldsUpOnlyItsOwnSender) {
  PreviewRunner runner;
  const auto starts = [&](const char* sender) {
    bool started = false;
    try {
      runner.run([&](const std::stop_token&) { started = true; }, [] { return true; },
                 {renderer::Urgency::preview, sender});
    } catch (const Refusal&) {
      return started;
    }
    return started;
  };
  const renderer::Priority first(renderer::Urgency::preview, "first");
  const auto work = [&](const std::stop_token&) {
    EXPECT_FALSE(starts("second"));
    first.set_slow(true);
    EXPECT_TRUE(starts("second"));
    EXPECT_FALSE(starts("first"));
  };
  runner.run(work, still_wanted, first);
}

TEST(PreviewRunner, StopsWorkThatNobodyWaitsFor) {
  PreviewRunner runner;
  bool stopped = false;
  const auto endless = [&](const std::stop_token& stop) {
    stopped = !real_clock().sleep(std::chrono::minutes(1), stop);
  };
  EXPECT_THROW(runner.run(endless, [] { return true; }), Refusal);
  EXPECT_TRUE(stopped);
}

}  // namespace
}  // namespace ribbon::web

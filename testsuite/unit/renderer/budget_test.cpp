#include "renderer/budget.h"

#include <gtest/gtest.h>

#include <semaphore>
#include <thread>

#include "core/error.h"

namespace ribbon::renderer {
namespace {

TEST(Budget, IsNeverOverspentAndServesEveryone) {
  Budget budget(10);
  std::atomic<int> in_use = 0;
  std::atomic<int> served = 0;
  std::vector<std::jthread> threads;
  for (int size = 3; size <= 10; ++size) {
    threads.emplace_back([&, size] {
      for (int round = 0; round < 50; ++round) {
        budget.spend(size, size % 2 == 0 ? Urgency::print : Urgency::preview, {}, [&](auto&) {
          EXPECT_LE(in_use += size, 10);
          std::this_thread::yield();
          in_use -= size;
          ++served;
        });
      }
    });
  }
  threads.clear();
  EXPECT_EQ(served, 400);
}

TEST(Budget, StopsAPreviewForAPrintAndRunsItAgain) {
  Budget budget(10);
  std::binary_semaphore started(0);
  std::string order;
  std::jthread preview([&] {
    budget.spend(6, Urgency::preview, {}, [&](const std::stop_token& stop) {
      order += 'v';
      if (order.size() > 1) return;
      started.release();
      while (!stop.stop_requested()) std::this_thread::yield();
      throw Interrupted();
    });
  });
  started.acquire();
  budget.spend(6, Urgency::print, {}, [&](auto&) { order += 'P'; });
  preview.join();
  EXPECT_EQ(order, "vPv");
}

TEST(Budget, IsNotWaitedForAfterAStopAndComesBackAfterAFailure) {
  Budget budget(10);
  std::stop_source stop;
  const auto wait_for_more = [&](auto&) {
    const std::jthread canceller([&] { stop.request_stop(); });
    budget.spend(1, Urgency::print, stop.get_token(), [](auto&) { ADD_FAILURE(); });
  };
  EXPECT_THROW(budget.spend(10, Urgency::print, {}, wait_for_more), Interrupted);
  bool served = false;
  budget.spend(10, Urgency::preview, {}, [&](auto&) { served = true; });
  EXPECT_TRUE(served);
}

}  // namespace
}  // namespace ribbon::renderer
